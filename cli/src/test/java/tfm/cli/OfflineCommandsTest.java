package tfm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfflineCommandsTest {
    @TempDir
    static Path folder;

    private static Path definition;
    private static Path frames;
    private static Path model;

    /** Two sensors in opposite phase, with a period of eight frames. */
    @BeforeAll
    static void fit() throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "from,to\n=1+1,b\n");
        definition = Files.writeString(
                folder.resolve("s.yaml"),
                "name: s\ndomain: {edges: edges.csv}\nperiod: 1h\nforecast: {horizon: 3, members: 4}");
        frames = Files.writeString(
                folder.resolve("frames.csv"),
                IntStream.range(0, 200)
                        .mapToObj(row -> (50 - wave(row)) + "," + (50 + wave(row)))
                        .collect(Collectors.joining("\n", "b,=1+1\n", "\n")));
        model = folder.resolve("model.safetensors");
        JsonNode fitted = tfm(
                        "fit",
                        definition,
                        "--task",
                        "forecast",
                        "--frames",
                        frames,
                        "--rows",
                        "0:160",
                        "--set",
                        "flow.training.iterations=300",
                        "--out",
                        model,
                        "--json")
                .json();
        assertThat(fitted.path("trainedThrough").asText()).isEqualTo("2018-01-07T15:00:00Z");
    }

    @Test
    void projectGivesARowOfCoefficientsForEachFrame() {
        List<String> rows = tfm("project", definition, "--frames", frames, "--rows", "2:4")
                .out()
                .lines()
                .toList();

        assertThat(rows).hasSize(2);
        assertThat(Arrays.stream(rows.get(0).split(","))
                        .mapToDouble(cell -> Math.abs(Double.parseDouble(cell)))
                        .toArray())
                .containsExactly(new double[] {100 / Math.sqrt(2), 20 / Math.sqrt(2)}, within(1e-4));
    }

    @Test
    void forecastCarriesTheWaveOnFromEachOrigin() throws IOException {
        JsonNode forecast = tfm(
                        "forecast", model, "--frames", frames, "--rows", "100:200", "--origins", "170:201:15", "--json")
                .json();

        assertThat(forecast.path("origins")).hasToString("[170,185,200]");
        for (int step = 0; step < 3; step++) {
            assertThat(forecast.at("/point/1/" + step + "/0").asDouble()).isCloseTo(50 + wave(185 + step), within(1.0));
        }
    }

    @Test
    void csvOutputHasTimesAndKeepsIdsAsText() {
        assertThat(tfm("forecast", model, "--frames", frames, "--start", "2020-01-01T00:00")
                        .out())
                .hasLineCount(4)
                .startsWith("origin,step,time,'=1+1,b\n200,1,2020-01-09T08:00:00Z,");
    }

    @Test
    void theSeedDecidesTheMembers() throws IOException {
        assertThat(members(1)).isEqualTo(members(1)).isNotEqualTo(members(2)).hasSize(128 + 4 * (4 * 3 * 2));
        assertThat(new String(members(1), 10, 118, UTF_8)).contains("'shape': (1, 4, 3, 2)");
    }

    @Test
    void backtestScoresTheRowsThatTheModelHasNotSeen() throws IOException {
        JsonNode backtest = tfm("backtest", model, "--frames", frames, "--json").json();

        assertThat(backtest.path("origins").asInt()).isEqualTo(40);
        assertThat(backtest.path("steps").findValuesAsText("step")).containsExactly("1", "2", "3");
        assertThat(backtest.path("mae").asDouble()).isLessThan(1);
        // The wave moves 40 in all over its eight frames.
        assertThat(backtest.at("/baselines/last-value/steps/0/mae").asDouble()).isCloseTo(5, within(1e-4));
        assertThat(backtest.at("/scenarios/model/value/crps").asDouble())
                .isCloseTo(backtest.path("crps").asDouble(), within(1e-9));
        assertThat(backtest.at("/scenarios/gaussian").fieldNames())
                .toIterable()
                .containsExactly("value", "corridor mean", "corridor worst", "worst", "change", "roughness", "total");
        assertThat(backtest.at("/anomalies/frames").asInt()).isEqualTo(38);
        assertThat(tfm("backtest", model, "--frames", frames, "--origins", "150:170")
                        .err())
                .contains("10 origins are no newer");
    }

    @Test
    void theReportIsOnePageInWhichNamesStayText() throws IOException {
        Path named = Files.copy(frames, folder.resolve("<script>.csv"));
        Path page = folder.resolve("report.html");

        Run run = tfm("backtest", model, "--frames", named, "--origins", "160:200", "--report", page);

        assertThat(run.out()).contains("90% coverage", "last-value");
        assertThat(Files.readString(page))
                .contains(
                        "&lt;script&gt;.csv",
                        "40 forecasts",
                        "Element b has",
                        "90% band",
                        "Anomaly score",
                        "corridor worst",
                        "scenarios of element")
                .doesNotContain("<script", "NaN", "http", "{{");
    }

    @Test
    void quantilesAscendAboutThePointForecast() throws IOException {
        Path file = folder.resolve("quantiles.csv");

        Run run = tfm("forecast", model, "--frames", frames, "--quantiles-out", file);

        List<String> rows = Files.readAllLines(file);
        assertThat(rows).hasSize(1 + 3 * 3).startsWith("origin,level,step,time,'=1+1,b");
        assertThat(rows.get(4)).isEqualTo(run.out().lines().toList().get(1).replaceFirst(",", ",0.5,"));
        assertThat(Stream.of(1, 4, 7).map(row -> Double.valueOf(rows.get(row).split(",")[4])))
                .isSorted()
                .doesNotHaveDuplicates();
        tfm("forecast", model, "--frames", frames, "--quantiles-out", file, "--out", file)
                .assertRefused("are both");
    }

    @Test
    void severalSeriesArePooledAndOnlyTheOneThatWasFittedOnIsWarnedOf() throws IOException {
        Path other = Files.writeString(
                folder.resolve("other.csv"),
                IntStream.range(0, 200)
                        .mapToObj(row -> (50 + wave(row)) + "," + (50 + 2 * wave(row + 2)))
                        .collect(Collectors.joining("\n", "b,=1+1\n", "\n")));
        Path page = folder.resolve("both.html");

        Run unseen = tfm("backtest", "--json", "--frames", other, model);
        JsonNode both = tfm(
                        "backtest",
                        model,
                        "--frames",
                        frames,
                        other,
                        "--origins",
                        "150:170",
                        "--json",
                        "--report",
                        page)
                .json();

        assertThat(unseen.json().path("origins").asInt()).isEqualTo(200 - 12);
        assertThat(unseen.err()).doesNotContain("no newer");
        assertThat(both.path("origins").asInt()).isEqualTo(40);
        assertThat(both.path("series").findValuesAsText("file")).containsExactly(frames.toString(), other.toString());
        assertThat(both.path("mae").asDouble())
                .isCloseTo(
                        (both.at("/series/0/mae").asDouble()
                                        + both.at("/series/1/mae").asDouble())
                                / 2,
                        within(1e-9));
        assertThat(Files.readString(page))
                .contains("Warning:", "10 origins are no newer", "and 1 more series", "other.csv");
    }

    @Test
    void theBacktestSaysWhatEachPartBought() throws IOException {
        JsonNode backtest = tfm("backtest", model, "--frames", frames, "--json").json();

        // Without seasons the profile is the mean, from which the wave is 2.5 + 5 / √2 away on average.
        assertThat(backtest.at("/baselines/profile/mae").asDouble()).isCloseTo(6.04, within(0.1));
        assertThat(backtest.at("/baselines/linear/mae").asDouble()).isLessThan(0.1);
        assertThat(backtest.path("parts").findValuesAsText("part"))
                .containsExactly("profile", "autoregression", "modes", "across", "network", "flow");
        assertThat(tfm("backtest", model, "--frames", frames).out())
                .containsPattern("autoregression .* MAE -(99|100)")
                .containsPattern("across .* switched off");
    }

    @Test
    void aFitGoesOnFromAnEarlierModel() throws IOException {
        Function<String, Run> refit = setting -> tfm(
                "fit",
                definition,
                "--task",
                "forecast",
                "--frames",
                frames,
                "--rows",
                "0:150",
                "--from",
                model,
                "--set",
                "flow.training.iterations=2",
                "--set",
                setting,
                "--out",
                folder.resolve("next"),
                "--json");

        JsonNode fitted = refit.apply("flow.steps=0").json();

        assertThat(fitted.at("/validation/mae").asDouble()).isLessThan(1);
        assertThat(fitted.path("trainedThrough").asText())
                .as("the earlier model has no network to pass its frames on")
                .isEqualTo("2018-01-07T05:00:00Z");
        refit.apply("forecast.horizon=2").assertRefused("cannot go on from it");
    }

    @Test
    void aValidationFileFollowsTheFrames() throws IOException {
        JsonNode fitted = tfm(
                        "fit",
                        definition,
                        "--task",
                        "forecast",
                        "--frames",
                        frames,
                        "--validation",
                        frames,
                        "--set",
                        "flow.training.iterations=2",
                        "--out",
                        folder.resolve("other"),
                        "--json")
                .json();

        assertThat(fitted.path("trainedThrough").asText()).isEqualTo("2018-01-17T15:00:00Z");
    }

    @Test
    void wrongInputIsOneLineAndLeavesEarlierFilesAlone() throws IOException {
        byte[] before = Files.readAllBytes(model);

        tfm("fit", definition, "--task", "forecast", "--frames", frames, "--rows", "0:1", "--out", model)
                .assertRefused("the longest has 1");
        tfm("fit", definition, "--task", "forecast", "--frames", frames, "--out", folder.resolve("no/model"))
                .assertRefused("folder does not exist");
        tfm("forecast", frames, "--frames", frames).assertRefused("frames.csv: not a model file");
        tfm("forecast", model, "--frames", frames, "--origins", "0:500").assertRefused("inside 1:201");
        tfm("forecast", model, "--frames", frames, "--rows", "5:2").assertRefused("--rows is 5:2");
        tfm("backtest", model, "--frames", frames, "--rows", "0:160")
                .assertRefused("no row after 2018-01-07T15:00:00Z");
        tfm("backtest", model, "--frames", frames, "--report", definition).assertRefused("ends in .html");
        tfm("project", definition, "--frames", frames, "--out", model).assertRefused(".npy, .csv or .parquet");
        assertThat(model).hasBinaryContent(before);
    }

    /** From noisy frames, since the clean wave leaves the members no spread. */
    private static byte[] members(long seed) throws IOException {
        Path noisy = Files.write(
                folder.resolve("noisy.csv"),
                Stream.concat(
                                Stream.of("b,=1+1"),
                                IntStream.range(0, 40).mapToObj(row -> (50 + row * row % 7) + "," + (50 + wave(row))))
                        .toList());
        Path file = folder.resolve("members.npy");
        assertThat(tfm("forecast", model, "--frames", noisy, "--seed", seed, "--members-out", file)
                        .exitCode())
                .isZero();
        return Files.readAllBytes(file);
    }

    private static double wave(int row) {
        return 10 * Math.sin(Math.PI * row / 4);
    }
}
