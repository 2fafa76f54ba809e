package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A network with huge weights and a node without neighbors, from its files to its forecasts. */
class OddNetworksTest {
    @TempDir
    static Path folder;

    private static Path frames;

    /** The first sensor reads 0 in the last twelve rows. */
    @BeforeAll
    static void write() throws IOException {
        frames = Files.writeString(
                folder.resolve("f.csv"),
                IntStream.range(0, 212)
                        .mapToObj(row ->
                                (row < 200 ? 50 + row % 3 : 0) + "," + (60 + row % 4) + ",70," + (20 + row % 2) + "\n")
                        .collect(Collectors.joining("", "a,b,c,alone\n", "")));
    }

    @Test
    void forecastsAreFiniteAndDoNotDependOnTheEdgeFileAfterTheFit() throws IOException {
        Path model = fit("missingValues: []");
        Run before = tfm(
                "forecast",
                model,
                "--frames",
                frames,
                "--origins",
                "190:191",
                "--members-out",
                folder.resolve("members.csv"),
                "--json");
        assertThat(before.json().at("/point/0/0/3").asDouble()).isBetween(19.0, 22.0);
        assertThat(Files.readString(folder.resolve("members.csv")))
                .hasLineCount(1 + 32 * 2)
                .doesNotContain("NaN", "Infinity");
        Files.writeString(folder.resolve("edges.csv"), "alone,alone,1\nc,b,3e6\nb,a,1e6");
        assertThat(tfm("forecast", model, "--frames", frames, "--origins", "190:191", "--json")
                        .out())
                .isEqualTo(before.out());
    }

    /** At the first of the zeros, repeating the last value errs by 51, 3, 0 and 1. */
    @ParameterizedTest
    @CsvSource({"[0], 1.3333", "[], 13.75"})
    void zerosAreScoredUnlessTheyAreDeclaredMissing(String missing, double error) throws IOException {
        JsonNode backtest = tfm(
                        "backtest",
                        fit("missingValues: " + missing),
                        "--frames",
                        frames,
                        "--origins",
                        "200:201",
                        "--json")
                .json();
        assertThat(backtest.at("/baselines/last-value/steps/0/mae").asDouble()).isCloseTo(error, within(1e-3));
    }

    private static Path fit(String setting) throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "a,b,1e6\nb,c,3e6\nalone,alone,1");
        Path definition = Files.writeString(
                folder.resolve("s.yaml"),
                "{name: s, domain: {edges: edges.csv, normalize: false}, period: 5m, forecast: {horizon: 2}, flow: {training: {width: 8, iterations: 30}}, "
                        + setting + "}");
        Path model = folder.resolve("model");
        assertThat(tfm("fit", definition, "--task", "forecast", "--frames", frames, "--rows", "0:180", "--out", model)
                        .err())
                .contains("kept without a neighbor: node alone", "Training on");
        return model;
    }
}
