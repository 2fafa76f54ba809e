package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import tfm.avro.Alert;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.avro.Frame;
import tfm.avro.Reading;
import tfm.avro.Rejection;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.avro.Score;
import tfm.avro.Spectrum;
import tfm.catalog.client.ParentWatchdog;
import tfm.catalog.client.Topic;
import tfm.cli.Tfm;
import tfm.wire.codec.Reason;

/** Holds the reference pages to the code. */
class ManualTest {
    private static final Path DOCS = TfmProcess.ROOT.resolve("docs");

    @Test
    void everyOptionOfEveryCommandIsDocumented() throws IOException {
        List<String> options = found("(?m)^  ([a-z]+)  ", help()).stream()
                .flatMap(command -> found("(--[a-z-]+)", help(command)).stream())
                .toList();

        assertThat(options).contains("--bootstrap", "--members-out");
        assertThat(found("(--[a-z-]+)", page("commands") + page("files"))).containsAll(options);
    }

    @Test
    void everyVariableIsDocumented() throws IOException {
        StringBuilder sources = new StringBuilder(Files.readString(TfmProcess.LAUNCHER)
                + Files.readString(TfmProcess.ROOT.resolve("docker-compose.yml")));
        for (String module :
                List.of("libraries/core", "libraries/catalog", "libraries/service", "stream-app", "trainer", "cli")) {
            try (Stream<Path> files = Files.walk(TfmProcess.ROOT.resolve(module + "/src/main"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    sources.append(Files.readString(file));
                }
            }
        }

        assertThat(found("(TFM_\\w+)", page("commands") + page("docker") + ParentWatchdog.VARIABLE))
                .containsAll(found("(TFM_\\w+)", sources.toString()));
    }

    @Test
    void everyTopicFieldAndReasonIsDocumented() throws IOException {
        Stream<Schema> schemas = Stream.of(
                Frame.SCHEMA$,
                Reading.SCHEMA$,
                Request.SCHEMA$,
                tfm.avro.Layout.SCHEMA$,
                Spectrum.SCHEMA$,
                Forecast.SCHEMA$,
                ForecastRow.SCHEMA$,
                Sample.SCHEMA$,
                tfm.avro.Match.SCHEMA$,
                Score.SCHEMA$,
                tfm.avro.Covariates.SCHEMA$,
                tfm.avro.Answer.SCHEMA$,
                Alert.SCHEMA$,
                Rejection.SCHEMA$);

        assertThat(found("`([\\w.-]+)\\??`", page("records")))
                .containsAll(Arrays.stream(Topic.values())
                        .map(topic -> "tfm." + topic.suffix())
                        .toList())
                .containsAll(Arrays.stream(Reason.values()).map(Reason::code).toList())
                .containsAll(schemas.flatMap(schema -> schema.getFields().stream())
                        .map(Schema.Field::name)
                        .toList());
    }

    @Test
    void everyLinkLeadsSomewhereAndTheReadmeListsEveryPage() throws IOException {
        Path readme = TfmProcess.ROOT.resolve("README.md");
        try (Stream<Path> files = Files.list(DOCS)) {
            List<Path> pages =
                    files.filter(file -> file.toString().endsWith(".md")).toList();
            assertThat(pages)
                    .allSatisfy(page -> assertThat(readme).content().contains("(docs/" + page.getFileName() + ")"));
            assertThat(Stream.concat(pages.stream(), Stream.of(readme, readme.resolveSibling("CHANGELOG.md"))))
                    .allSatisfy(page -> assertThat(found("]\\(((?!http)[^)]+)\\)", Files.readString(page)))
                            .allSatisfy(link -> checkLink(page, link.split("#"))));
        }
    }

    private static void checkLink(Path page, String... parts) throws IOException {
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).exists();
        if (parts.length > 1) {
            assertThat(found("(?m)^#+ (.*)", Files.readString(target)))
                    .map(title -> title.toLowerCase(Locale.ROOT)
                            .replaceAll("[^\\w -]", "")
                            .replace(' ', '-'))
                    .contains(parts[1]);
        }
    }

    private static String help(String... command) {
        StringWriter text = new StringWriter();
        Tfm.run(
                new PrintWriter(text),
                new PrintWriter(text),
                Stream.concat(Stream.of(command), Stream.of("--help")).toArray(String[]::new));
        return text.toString();
    }

    private static String page(String name) throws IOException {
        return Files.readString(DOCS.resolve(name + ".md"));
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }
}
