package tfm.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The list of the API names each type on a line, with its members indented below it. Lines are only ever added to it. */
class ApiTest {
    private static final Path LIST = Path.of("../../docs/api.txt");

    @Test
    void everyListedMemberIsStillPublicWithItsSignature() throws IOException {
        assertThat(Files.readString(LIST).split("\n(?! )")).allSatisfy(entry -> {
            List<String> lines = entry.lines().map(String::strip).toList();
            assertThat(javap("-public", lines.get(0))
                            .lines()
                            .map(line -> line.replaceAll("\\b([a-z]\\w*\\.)+|public |final |abstract |default |;", "")
                                    .strip()))
                    .as(lines.get(0))
                    .containsAll(Stream.concat(Stream.of("}"), lines.stream().skip(1))
                            .toList());
        });
    }

    @Test
    void theManualsExampleUsesOnlyListedTypes() throws IOException {
        assertThat(Files.readAllLines(LIST))
                .containsAll(Pattern.compile("tfm/(core|learning)[\\w/]+")
                        .matcher(javap("-c", Swirls.class.getName()))
                        .results()
                        .map(type -> type.group().replace('/', '.'))
                        .toList());
    }

    private static String javap(String option, String type) {
        StringWriter text = new StringWriter();
        java.util.spi.ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(
                        new PrintWriter(text),
                        new PrintWriter(text),
                        option,
                        "-cp",
                        System.getProperty("java.class.path"),
                        type);
        return text.toString();
    }
}
