package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Backtest;
import tfm.core.score.Evaluation;
import tfm.core.score.Scores;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Series whose best forecast is known. */
class ForecastFitTest {
    private static final int ELEMENTS = 20;
    private static final int TESTED = 600;

    @ParameterizedTest
    @Tag("release")
    @CsvSource({"0, 150", "0, 600", "1, 40", "1, 600", "0.8, 40"})
    void aSeriesOfAnyLengthIsForecastAsWellAsByTheBetterTrivialGuess(double memory, int length) {
        aShortOrNoisySeriesIsForecastAsWellAsByTheBetterTrivialGuess(memory, length);
    }

    @ParameterizedTest
    @CsvSource({"0, 40", "1, 150", "0.8, 150"})
    void aShortOrNoisySeriesIsForecastAsWellAsByTheBetterTrivialGuess(double memory, int length) {
        SignalStream stream = stream("", 300);
        float[][] frames = process(memory, length + TESTED, 1);
        float[][] fitted = Arrays.copyOf(frames, length);
        float[] mean = Tensor.floats(
                ELEMENTS,
                i -> Arrays.stream(fitted)
                        .mapToDouble(frame -> frame[i])
                        .average()
                        .orElseThrow());
        Forecaster usual = (origin, members, noise) ->
                new Scenarios(Collections.nCopies(4, mean).toArray(float[][]::new), new float[members][4][ELEMENTS]);

        Scores scores = score(stream, fit(null, stream, fitted).forecaster(), frames, length);

        double trivial = Math.min(
                score(stream, new Baseline(stream), frames, length).mae(),
                score(stream, usual, frames, length).mae());

        assertThat(scores.mae()).isLessThan(1.02 * trivial);
        // For a random walk the baseline is the true model, which nothing can beat.
        assertThat(scores.crps())
                .isLessThan((memory == 1 ? 1.1 : 1.02)
                        * score(stream, new Baseline(stream), frames, length).crps());
    }

    /** The wind wanders about a mean, and the power is that cut to the range from 0 to 1. It lies at each end a sixth of the time. */
    @Test
    void theChanceOfAReadingAtTheCeilingIsLearnedAsThatAtTheFloorIs() {
        SignalStream stream = stream("min: 0\nmax: 1", 300);
        float[][] frames = scaled(process(0.8, 1200, 1), 0.3, 0.5);
        Arrays.stream(frames).forEach(stream.definition().kind()::bound);
        Forecaster forecaster = fit(null, stream, Arrays.copyOf(frames, 800)).forecaster();
        double[] made = new double[2];
        double[] real = new double[2];
        for (Origin origin : origins(stream, frames, 800)) {
            float[][][] members =
                    forecaster.forecast(stream.definition(), origin, 1).members();
            for (int cell = 0; cell < 2 * ELEMENTS; cell++) {
                int end = cell % 2;
                int element = cell / 2;
                real[end] += origin.future(0)[element] == end ? 1 : 0;
                made[end] += Arrays.stream(members)
                                .filter(member -> member[0][element] == end)
                                .count()
                        / (double) members.length;
            }
        }

        assertThat(new double[] {made[0] / real[0], made[1] / real[1]})
                .containsExactly(new double[] {1, 1}, within(0.1));
    }

    @Test
    void elementsAMillionTimesApartAreAllLearned() {
        SignalStream stream = stream("", 400);
        Noise noise = new Noise(1);
        float[][] frames = IntStream.range(0, 700)
                .mapToObj(t ->
                        Tensor.floats(ELEMENTS, i -> size(i) * (5 + Math.sin(0.5 * t + i) + 0.05 * noise.next())))
                .toArray(float[][]::new);

        double[] errors = Backtest.run(
                        stream,
                        fit(null, stream, Arrays.copyOf(frames, 600)).forecaster(),
                        origins(stream, frames, 600),
                        Origin::slot,
                        Progress.SILENT)
                .diagnosis()
                .errors();

        // The noise alone gives 0.04, and the last value 0.7.
        assertThat(IntStream.range(0, ELEMENTS).mapToDouble(i -> errors[i] / size(i)))
                .allMatch(error -> error < 0.08);
    }

    @Test
    void aSubjectThatWasNeverSeenIsForecastInItsOwnUnitsFromItsFirstFrame() {
        SignalStream stream = stream("scaling: recent", 300);
        Forecaster forecaster = fit(
                        null, stream, scaled(process(0.8, 500, 1), 1, 100), scaled(process(0.8, 500, 2), 1.5, 9000))
                .forecaster();
        float[][] plain = process(0.8, 300, 3);
        float[][] subject = scaled(plain, 40, -7000);

        Scenarios first = forecaster.forecast(
                stream.definition(), origins(stream, subject, 1).get(0), 1);
        Scores later = score(stream, forecaster, subject, 20);

        assertThat(first.point()[0]).containsExactly(subject[0], within(2f));
        // The best forecast of this process has an MAE of 1.04 over four steps, and the last value 1.17.
        assertThat(later.mae() / 40)
                .isLessThan(1.12)
                .isCloseTo(score(stream, forecaster, plain, 20).mae(), within(0.001));
        assertThat(later.coverage()).isBetween(0.86, 0.94);
    }

    @Test
    void shortRefitsKeepWhatTheFirstFitLearnedAndItsScaling() {
        SignalStream stream = Traffic.stream("iterations: 100");
        float[][] frames = new RoadSimulator(1).next(11 * 288);
        // So short a first fit may not keep its network, and then there is nothing to go on from.
        Model first = fit(null, Traffic.stream("iterations: 300"), Arrays.copyOf(frames, 2500));
        Model model = first;
        for (int length = 2540; length <= 2600; length += 30) {
            model = Model.decode(
                    fit(model, stream, Arrays.copyOf(frames, length)).encode());
        }

        double afresh = score(
                        stream, fit(null, stream, Arrays.copyOf(frames, 2600)).forecaster(), frames, 2600)
                .crps();

        assertThat(score(stream, model.forecaster(), frames, 2600).crps()).isLessThan(0.95 * afresh);
        assertThat(model.forecaster()
                        .marginals()
                        .linear()
                        .detrending()
                        .scaling()
                        .unit())
                .isEqualTo(first.forecaster()
                        .marginals()
                        .linear()
                        .detrending()
                        .scaling()
                        .unit());
    }

    @Test
    void aModelOfAStreamThatStoodStillDoesNotHoldBackTheNext() {
        SignalStream stream = stream("", 200);
        float[][] frames = process(0.8, 900, 1);
        Model still = fit(null, stream, scaled(process(0, 100, 1), 0, 42));

        Scores scores =
                score(stream, fit(still, stream, Arrays.copyOf(frames, 600)).forecaster(), frames, 600);

        assertThat(scores.mae()).isLessThan(1.1);
        assertThat(scores.coverage()).isBetween(0.86, 0.94);
    }

    @Test
    void onlyAModelOfTheSameNetworkAndFlowIsContinued() {
        Learner learner = Devices.learner().from(fit(null, stream("", 2), process(0, 40, 1)));

        assertThat(learner.continues(stream("min: -9", 50), Task.FORECAST)).isTrue();
        assertThat(learner.continues(stream("flow: {kappa: auto}", 2), Task.FORECAST))
                .isTrue();
        assertThat(learner.continues(stream("flow: {kappa: 5}", 2), Task.FORECAST))
                .isFalse();
        assertThat(learner.continues(stream("scaling: recent", 2), Task.FORECAST))
                .isFalse();
    }

    private static double size(int element) {
        return Math.pow(10, 3 * (element % 3 - 1));
    }

    private static SignalStream stream(String more, int iterations) {
        return SignalStream.of(
                StreamDefinition.parse("""
                        name: s
                        domain: {grid: [4, 5]}
                        period: 5m
                        forecast: {context: 8, horizon: 4, flow: {steps: 2, training: {width: 32, batch: 16, iterations: %d}}}
                        %s
                        """.formatted(iterations, more)), new Grid(4, 5, false, false).domain(0, true));
    }

    /** Each value is {@code memory} times the one before, plus standard normal noise. */
    private static float[][] process(double memory, int length, long seed) {
        Noise noise = new Noise(seed);
        return Stream.iterate(
                        new float[ELEMENTS], last -> Tensor.floats(ELEMENTS, i -> memory * last[i] + noise.next()))
                .skip(20)
                .limit(length)
                .toArray(float[][]::new);
    }

    private static float[][] scaled(float[][] frames, double factor, double offset) {
        return Arrays.stream(frames)
                .map(frame -> Tensor.floats(ELEMENTS, i -> factor * frame[i] + offset))
                .toArray(float[][]::new);
    }

    private static Model fit(Model from, SignalStream stream, float[][]... series) {
        Split split = Split.of(
                stream.definition().requireForecast(),
                Arrays.stream(series).map(Traffic::history).toList());
        return Devices.learner().from(from).forecaster(stream, split, Duration.ZERO, 1, Progress.SILENT);
    }

    private static List<Origin> origins(SignalStream stream, float[][] frames, int from) {
        ArrayHistory history = ArrayHistory.of(stream.grid(RoadSimulator.START), frames);
        return IntStream.iterate(from, row -> row < frames.length, row -> row + 3)
                .mapToObj(row -> new Origin(history, row))
                .toList();
    }

    private static Scores score(SignalStream stream, Forecaster forecaster, float[][] frames, int from) {
        return Evaluation.score(stream.definition(), forecaster, origins(stream, frames, from))
                .orElseThrow();
    }
}
