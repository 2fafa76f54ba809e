package tfm.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.distance.Comparison;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.TimeGrid;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.io.StreamFiles;
import tfm.learning.DeviceChoice;
import tfm.learning.FrameSplit;
import tfm.learning.Learner;
import tfm.learning.Pool;
import tfm.learning.Split;

/** Three sensors at 10, 20 and 30 that share one wave, as a user's program would load, fit and ask them. */
class LibraryTest {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
    private static final int ROWS = 400;

    @TempDir
    static Path folder;

    private static SignalStream stream;
    private static Model model;

    @BeforeAll
    static void fit() throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "from,to\na,b\nb,c\n");
        Files.writeString(folder.resolve("stream.yaml"), """
                name: roads
                domain: {edges: edges.csv}
                period: 5m
                missingValues: [12.5]
                forecast: {context: 4, horizon: 2}
                generate: {}
                flow: {training: {width: 8, batch: 32, iterations: 10}}
                """);
        float[][] frames = frames();
        Files.write(
                folder.resolve("speed.csv"),
                Stream.concat(
                                Stream.of("time,c,a,b"),
                                IntStream.range(0, ROWS)
                                        .mapToObj(row -> START.plusSeconds(300L * row) + "," + frames[row][2] + ","
                                                + frames[row][0] + "," + frames[row][1]))
                        .toList());

        stream = StreamFiles.stream(folder.resolve("stream.yaml"), note -> {});
        model = forecaster(StreamFiles.history(stream, folder.resolve("speed.csv"), note -> {}));
        Files.write(folder.resolve("model.safetensors"), model.encode());
    }

    @Test
    void theManualsExampleContinuesTheWave() {
        float wave = (float) (3 * Math.sin(ROWS));

        assertThat(NextHour.run(folder)[1][0])
                .containsExactly(new float[] {10 + wave, 20 + wave, 30 + wave}, within(0.5f));
    }

    @Test
    void aMissingValueIsAGapInForecastsBacktestsAndFits() {
        ArrayHistory coded = withLast(12.5f);
        ArrayHistory gap = withLast(Float.NaN);

        for (Forecaster forecaster : List.of(model.forecaster(), new Baseline(stream))) {
            Function<ArrayHistory, float[][][]> members = history -> forecaster
                    .forecast(stream.definition(), new Origin(history, ROWS), 0)
                    .members();
            Function<ArrayHistory, Scores> scores = history -> Backtest.run(
                            stream, forecaster, List.of(new Origin(history, ROWS - 2)), origin -> 0, Progress.SILENT)
                    .model()
                    .all();
            assertThat(members.apply(coded)).isDeepEqualTo(members.apply(gap));
            assertThat(scores.apply(coded)).isEqualTo(scores.apply(gap));
        }
        assertThat(forecaster(coded).id()).isEqualTo(forecaster(gap).id());
        assertThat(generator(coded.frames()).id())
                .isEqualTo(generator(gap.frames()).id());
    }

    @Test
    void aSensorThatJumpsIsTheSuspectOfAnAnomaly() {
        Anomaly jump = model.anomaly(withLast(19), 0).orElseThrow();

        assertThat(jump.score()).isGreaterThan(0.9);
        assertThat(jump.suspects()).startsWith(0);
        assertThat(model.anomaly(history(frames()), 0).orElseThrow().score()).isLessThan(0.5);
        assertThat(model.anomaly(history(new float[][] {{10, 20, 30}}), 0)).isEmpty();
    }

    @Test
    void conditionalSamplesKeepWhatWasObservedAndTheOthersFollow() {
        float[][] samples = generator(StreamFiles.frames(stream, folder.resolve("speed.csv"), note -> {}))
                .sample(50, 0, new float[] {13, Float.NaN, Float.NaN});

        assertThat(List.of(samples)).hasSize(50).allMatch(sample -> sample[0] == 13);
        assertThat(Arrays.stream(samples)
                        .mapToDouble(sample -> sample[2])
                        .average()
                        .orElseThrow())
                .isCloseTo(33, within(0.5));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void wrongInputIsRefusedWithItsCause(String cause, ThrowingCallable use) {
        assertThatThrownBy(use).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    static Stream<Arguments> wrongInputIsRefusedWithItsCause() {
        float[][] wide = new float[100][4];
        Arrays.stream(wide).forEach(frame -> Arrays.fill(frame, 1));
        Domain five = new Grid(1, 5, false, false).domain(0, true);
        Function<String, ThrowingCallable> onFive =
                domain -> () -> SignalStream.of(StreamDefinition.parse("{name: s, domain: {" + domain + "}}"), five);
        return Stream.of(
                refusal("4 values, but the basis takes 3", () -> stream.basis().project(new float[4])),
                refusal("2 values, but the basis takes 3", () -> stream.basis().restore(new float[1][2])),
                refusal("equally long", () -> stream.basis().project(new float[][] {new float[3], new float[6]})),
                refusal("3 values, but the first has 2", () -> Comparison.of(new float[2][2], new float[2][3])),
                refusal("frames on both sides", () -> Comparison.of(new float[0][], wide)),
                refusal("missing or infinite", () -> Comparison.of(new float[][] {{Float.NaN}}, new float[1][1])),
                refusal("5 elements, but the definition of s describes 6", onFive.apply("grid: [2, 3]")),
                refusal("describes 7", onFive.apply("grid: [2, 3], order: 1")),
                refusal("describes 2", onFive.apply("edges: e, ids: [a, b]")),
                refusal("describes 9", onFive.apply("edges: e, nodes: 9")),
                refusal("4 values, but roads has 3", () -> model.forecast(history(wide), 0)),
                refusal("4 values, but roads has 3", () -> forecaster(history(wide))),
                refusal("4 values, but roads has 3", () -> generator(List.of(wide))),
                refusal("3 values, but the first has 4", () -> Pool.of(List.of(wide[0], new float[3]))),
                refusal(
                        "a period of 1h, but roads has 5m",
                        () -> model.forecast(ArrayHistory.of(new TimeGrid(START, Duration.ofHours(1)), frames()), 0)),
                refusal(
                        "from 0 to 1",
                        () -> model.forecast(history(frames()), 0).quantiles(List.of(5.0, 95.0))),
                refusal("no frame", () -> model.forecast(history(new float[0][]), 0)),
                refusal("not to generate", () -> model.sample(1, 0)),
                refusal("no such file", () -> StreamFiles.model(folder.resolve("absent"))));
    }

    private static Arguments refusal(String cause, ThrowingCallable use) {
        return Arguments.of(cause, use);
    }

    private static float[][] frames() {
        Random random = new Random(1);
        return IntStream.range(0, ROWS)
                .mapToObj(row -> Tensor.floats(3, i -> 10 * (i + 1) + 3 * Math.sin(row) + 0.1 * random.nextGaussian()))
                .toArray(float[][]::new);
    }

    private static ArrayHistory history(float[][] frames) {
        return ArrayHistory.of(stream.grid(START), frames);
    }

    private static ArrayHistory withLast(float firstSensor) {
        float[][] frames = frames();
        frames[ROWS - 1][0] = firstSensor;
        return history(frames);
    }

    private static Model forecaster(ArrayHistory history) {
        return Learner.on(DeviceChoice.CPU)
                .forecaster(
                        stream,
                        Split.of(stream.definition().requireForecast(), List.of(history)),
                        Duration.ZERO,
                        0,
                        Progress.SILENT);
    }

    private static Model generator(List<float[]> frames) {
        return Learner.on(DeviceChoice.CPU)
                .generator(
                        stream,
                        FrameSplit.of(Pool.of(stream.definition(), List.of(frames))),
                        Duration.ZERO,
                        0,
                        Progress.SILENT);
    }
}
