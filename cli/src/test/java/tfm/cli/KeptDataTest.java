package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.cli.Run.tfm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command on files loses a reading or a file without a word. */
class KeptDataTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"edges.csv", "holidays.csv"})
    void anOutputMayNotReplaceAFileThatTheDefinitionNames(String name) throws IOException {
        Path definition = definition("");
        String before = Files.readString(folder.resolve(name));

        tfm("project", definition, "--frames", frames(5), "--out", folder.resolve(name))
                .assertRefused(name, "would replace it");
        tfm("fit", definition, "--task", "forecast", "--frames", frames(5), "--out", folder.resolve(name))
                .assertRefused(name, "would replace it");

        assertThat(folder.resolve(name)).hasContent(before);
    }

    @Test
    void rowsThatAreFinerThanThePeriodAreRefusedUnlessTheLastIsToCount() throws IOException {
        tfm("project", definition(""), "--frames", frames(1)).assertRefused("the same period of 5m", "combine: last");

        assertThat(tfm("project", definition("readings: {combine: last}"), "--frames", frames(1))
                        .exitCode())
                .isZero();
    }

    private Path definition(String more) throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "a,b\n");
        Files.writeString(folder.resolve("holidays.csv"), "2024-01-01\n");
        return Files.writeString(
                folder.resolve("s.yaml"),
                "name: s\ndomain: {edges: edges.csv}\nperiod: 5m\nholidays: holidays.csv\nforecast: {}\n" + more);
    }

    /** So many minutes apart. */
    private Path frames(int minutes) throws IOException {
        return Files.writeString(
                folder.resolve("frames.csv"),
                IntStream.range(0, 10)
                        .mapToObj(row -> "2024-01-02T00:%02d,1,2\n".formatted(minutes * row))
                        .collect(Collectors.joining("", "time,a,b\n", "")));
    }
}
