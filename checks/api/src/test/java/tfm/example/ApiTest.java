package tfm.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The list of the API names each type on a line, with its members indented below it. Lines are only ever added to it. */
class ApiTest {
    private static final Path LIST = Path.of("../../docs/api.txt");
    private static final Path CONTRACTS = Path.of("src/test/resources/released-types.txt");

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
    void everyListedTypeKeepsTheContractThatItWasReleasedWith() throws Exception {
        Map<String, TypeContract> released = Files.readAllLines(CONTRACTS).stream()
                .map(TypeContract::parse)
                .collect(Collectors.toMap(TypeContract::name, Function.identity()));
        List<String> listed = Files.readAllLines(LIST).stream()
                .filter(line -> !line.startsWith(" "))
                .toList();

        assertThat(listed).containsAll(released.keySet()).allSatisfy(name -> {
            TypeContract today = TypeContract.of(Class.forName(name));
            assertThat(released.get(name)).as("add to %s: %s", CONTRACTS, today).isNotNull();
            assertThat(released.get(name).breaks(today)).as(name).isEmpty();
        });
    }

    @Test
    void aHiddenTypeAFinalOneAndANewAbstractMethodAreBreaks() {
        assertThat(TypeContract.of(Runnable.class).breaks(TypeContract.of(Hidden.class)))
                .containsExactly("no longer public", "new abstract void more()");
        assertThat(TypeContract.of(Object.class).breaks(TypeContract.of(String.class)))
                .containsExactly("no longer extensible");
    }

    private interface Hidden extends Runnable {
        void more();
    }

    @ParameterizedTest
    @ValueSource(classes = {Swirls.class, NextHour.class})
    void theManualsExamplesUseOnlyListedTypes(Class<?> example) throws IOException {
        assertThat(Files.readAllLines(LIST))
                .containsAll(Pattern.compile("tfm/(core|learning|io)[\\w/]+")
                        .matcher(javap("-c", example.getName()))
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
