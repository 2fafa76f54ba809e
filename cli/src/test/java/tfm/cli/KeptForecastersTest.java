package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.cli.files.FrameOptions;
import tfm.core.Progress;
import tfm.core.definition.HolidaySettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Backtest;
import tfm.core.score.Scores;
import tfm.core.tensor.Tensor;
import tfm.io.StreamFiles;

/**
 * Stored forecasters must keep their numbers. Each file and its scores were written by the build that introduced its format,
 * and are never made again. The frames are simulated, with gaps, a wild reading and a change of the clocks. The flow of format-2
 * has random weights, since no fit of so few frames keeps one.
 */
class KeptForecastersTest {
    private static final Path FOLDER = Path.of("src/test/resources/forecasters");
    private static final float WILD = 9999;

    /** Other processors round differently, which can move a count by 1. */
    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-1-recent", "format-2", "format-2-counts"})
    void aModelWithSeasonsGivesWhatItGave(String name) throws IOException {
        JsonNode expected =
                new ObjectMapper().readTree(FOLDER.resolve(name + ".json").toFile());
        Model model = StreamFiles.model(FOLDER.resolve(name + ".safetensors"));
        StreamDefinition definition = model.stream().definition();
        ArrayHistory frames = new FrameOptions()
                .read(FOLDER.resolve("frames.csv"), definition, model.stream().domain(), note -> {})
                .history();
        // Format 2 took the wild reading for a gap, where it is now doubted. So its forecasts are made from such a gap,
        // and scored on the reading.
        // It still counted in the context's median, which accounts for a fiftieth of a percent.
        History seen = name.startsWith("format-1")
                ? frames
                : ArrayHistory.of(
                        frames.grid(),
                        frames.frames().stream()
                                .map(frame ->
                                        Tensor.floats(frame.length, i -> frame[i] == WILD ? Double.NaN : frame[i]))
                                .map(definition::readings)
                                .toArray(float[][]::new));

        SortedMap<Integer, Scores> steps = Backtest.run(
                        model.stream(),
                        (origin, members, noise) -> model.forecaster()
                                .draw(new Origin(seen, origin.slot()).readings(definition, 6), members, noise),
                        IntStream.range(860, 897)
                                .mapToObj(row -> new Origin(frames, row))
                                .toList(),
                        origin -> Forecaster.seed(definition.name(), "default", origin),
                        Progress.SILENT)
                .model()
                .steps();

        assertThat(steps)
                .hasSize(3)
                .allSatisfy((step, scores) -> Map.of(
                                "mae", scores.mae(), "crps", scores.crps(), "jointGain", scores.jointGain())
                        .forEach((score, value) -> assertThat(value)
                                .as(score)
                                .isCloseTo(
                                        expected.get(step - 1).path(score).asDouble(),
                                        withinPercentage(name.startsWith("format-2") ? 0.05 : 0.002))));
    }

    @Test
    void aModelThatKnowsNoHolidaysStillServesOnceSomeAreListed() {
        Model model = StreamFiles.model(FOLDER.resolve("format-1.safetensors"));
        StreamDefinition plain = model.stream().definition();
        StreamDefinition later = plain.with(HolidaySettings.of(List.of(LocalDate.of(2024, 12, 25))));
        Origin origin = new FrameOptions()
                .read(FOLDER.resolve("frames.csv"), plain, model.stream().domain(), note -> {})
                .history()
                .end();

        assertThat(model.forecaster().forecast(later, origin, 1).members())
                .isDeepEqualTo(model.forecaster().forecast(plain, origin, 1).members());
    }

    /** The files hold what release 0.2.0 wrote for these origins, which lie before the wild reading. */
    @ParameterizedTest
    @ValueSource(strings = {"format-2", "format-2-counts"})
    void onOrdinaryFramesEveryQuantileStays(String name, @TempDir Path folder) throws IOException {
        Path made = folder.resolve("quantiles.csv");
        Run.tfm(
                        "forecast",
                        FOLDER.resolve(name + ".safetensors"),
                        "--frames",
                        FOLDER.resolve("frames.csv"),
                        "--origins",
                        "600:872:17",
                        "--quantiles-out",
                        made,
                        "--json")
                .json();

        assertThat(numbers(made))
                .hasSize(16 * 3 * 3 * 6)
                .containsExactly(numbers(FOLDER.resolve(name + "-quantiles.csv")), within(0.01));
    }

    private static double[] numbers(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split(","))
                .flatMap(cells -> Arrays.stream(cells, cells.length - 6, cells.length))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
