package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.Torch;
import tfm.learning.gate.Gate;
import tfm.learning.gate.Verdict;

class LearnerTest {
    private static final Learner LEARNER = Devices.learner();
    private static final SignalStream STREAM = Traffic.stream("iterations: 300, learningRate: 0.005");
    private static final Split SPLIT = split(STREAM, Traffic.history(11 * 288));
    private static final Model GOOD = fit(STREAM, SPLIT, 1);

    private final SignalStream brief = Traffic.stream("iterations: 20");

    @Test
    void aFitBeatsTheLastValueWithHonestBands() {
        Verdict verdict = Gate.judge(STREAM, GOOD, null, SPLIT).orElseThrow();

        assertThat(verdict.accepted()).isTrue();
        assertThat(verdict.rival()).isEqualTo("baseline");
        assertThat(verdict.scores().get("mae"))
                .isLessThan(0.8 * verdict.rivalScores().get("mae"));
        assertThat(verdict.scores().get("coverage")).isBetween(0.84, 0.95);
    }

    @Test
    void theGateKeepsABetterServingModel() {
        Verdict verdict = Gate.judge(STREAM, fit(brief, SPLIT, 1), GOOD, SPLIT).orElseThrow();

        assertThat(verdict.accepted()).isFalse();
        assertThat(verdict.rival()).isEqualTo(GOOD.id());
    }

    @Test
    void theGateDoesNotJudgeOnFramesThatTheServingModelHasSeen() {
        Split earlier = split(brief, Traffic.history(500));

        assertThat(Gate.judge(STREAM, fit(brief, earlier, 1), GOOD, earlier)).isEmpty();
    }

    @Test
    void theGateJudgesOnAnotherSeriesHoweverOldItIs() {
        Split other = Split.holdingOut(brief.definition().requireForecast(), Map.of("b", Traffic.history(500)));

        assertThat(Gate.judge(STREAM, fit(brief, other, 1), GOOD, other)).isPresent();
    }

    @Test
    void theSeedAndTheSeenFramesAloneDecideTheModel() {
        float[][] frames = new RoadSimulator(1).next(300);
        String id = fit(brief, split(brief, Traffic.history(frames)), 1).id();
        IntStream.range(270, 300).forEach(row -> Arrays.fill(frames[row], 1000));

        assertThat(fit(brief, split(brief, Traffic.history(frames)), 1).id()).isEqualTo(id);
        assertThat(fit(brief, split(brief, Traffic.history(frames)), 2).id()).isNotEqualTo(id);
    }

    @Test
    void constantSilentAndWildSensorsGiveFiniteForecasts() {
        float[][] frames = new RoadSimulator(1).next(34);
        Arrays.stream(frames).forEach(frame -> {
            frame[0] = 42;
            frame[1] = Float.NaN;
        });
        frames[5][2] = 1e15f;

        Scenarios forecast = forecastAfter(frames);

        assertThat(forecast.point()[5][0]).isCloseTo(42f, within(1f));
        assertThat(forecast.members()[0][5]).doesNotContain(Float.NaN);
        assertThat(forecast.point()[5][2]).isBetween(50f, 130f);
    }

    @Test
    void aStreamThatNeverMovesIsForecastToStay() {
        float[][] frames = new float[60][48];
        Arrays.stream(frames).forEach(frame -> Arrays.fill(frame, 42));

        assertThat(forecastAfter(frames).members()[0][5]).containsExactly(frames[0], within(0.1f));
    }

    @Test
    void cudaWithoutAGpuIsRefusedWithTheReason() {
        assumeTrue(Torch.engine().getGpuCount() == 0, "this machine has a GPU");

        assertThatThrownBy(() -> Learner.on(DeviceChoice.CUDA))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no GPU");
        assertThat(Learner.on(DeviceChoice.AUTO).device()).startsWith("the CPU, since no NVIDIA device");
    }

    private Scenarios forecastAfter(float[][] frames) {
        ArrayHistory history = Traffic.history(frames);
        return fit(brief, split(brief, history), 1)
                .forecaster()
                .forecast(brief.definition(), new Origin(history, frames.length), 1);
    }

    private static Split split(SignalStream stream, ArrayHistory history) {
        return Split.holdingOut(stream.definition().requireForecast(), Map.of("a", history));
    }

    private static Model fit(SignalStream stream, Split split, long seed) {
        return LEARNER.forecaster(stream, split, Duration.ofMillis(1), seed, Progress.SILENT);
    }

    @Test
    void aForecasterOnEdgesWithChannelsAndFewModesChoosesItsKappaAndBeatsTheBaseline() {
        SignalStream stream =
                SignalStream.of(StreamDefinition.parse("""
        name: waves
        domain: {grid: [3, 3], triangles: fill, order: 1, modes: 5}
        channels: 2
        period: 1s
        forecast: {context: 4, horizon: 2}
        flow: {kappa: auto, solver: midpoint, prior: {curl: matern}, training: {width: 12, batch: 8, iterations: 400}}
        """), new Grid(3, 3, false, true).domain(1, false));
        Noise noise = new Noise(1);
        float[][] waves = IntStream.range(0, 300)
                .mapToObj(t -> Tensor.of(1, 1, 32, i -> Math.sin(0.7 * t + i) + 0.05 * noise.next())
                        .data())
                .toArray(float[][]::new);
        Split split = Split.holdingOut(
                stream.definition().requireForecast(), Map.of("a", ArrayHistory.of(stream.grid(Instant.EPOCH), waves)));

        Model model = Model.decode(fit(stream, split, 1).encode());

        Verdict verdict = Gate.judge(stream, model, null, split).orElseThrow();
        assertThat(verdict.scores().get("crps"))
                .isLessThan(0.5 * verdict.rivalScores().get("crps"));
        assertThat(model.stream().recipe(Task.FORECAST).choosesKappa()).isFalse();
    }
}
