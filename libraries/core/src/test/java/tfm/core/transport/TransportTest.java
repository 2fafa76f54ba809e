package tfm.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Flows whose networks are untrained, so that the ends and the bridge are all there is. */
class TransportTest {
    private static final double[] MEANS = {5, -2, 0, 7};
    private static final double[] DEVIATIONS = {3, 0.1, 1, 0};

    private final SignalStream stream = Fixtures.stream(4, "generate: {}\nmatch: {to: other}");
    private final Noise noise = new Noise(1);
    private final float[][] targets = Stream.generate(() -> Tensor.of(
                            1, 1, 4, i -> MEANS[i] + DEVIATIONS[i] * noise.next())
                    .data())
            .limit(4000)
            .toArray(float[][]::new);

    @Test
    void anUntrainedGeneratorGivesEachModeItsMeanAndDeviation() {
        float[][] made = stream.basis()
                .project(flow(Task.GENERATE, Endpoints.generating(stream, targets))
                        .sample(1, 0, 4000));

        assertHasTheTargetsMoments(made);
    }

    @Test
    void noiseLiftsASourceThatNeverVaries() {
        float[][] sources = new float[4000][4];
        Transport flow = flow(Task.MATCH, Endpoints.matching(stream, sources, targets));

        assertHasTheTargetsMoments(flow.carry(sources, 1, 0));
    }

    @Test
    void calibrationTakesOutAShiftAndAStretch() {
        Endpoints ends = Endpoints.generating(stream, targets);
        CoefficientScaling off = new CoefficientScaling(new float[] {6, -2, 1, 7}, new float[] {4, 0.07f, 1, 0});
        float[][] zeros = new float[4000][4];

        assertHasTheTargetsMoments(
                new Transport(stream, Task.GENERATE, ends, new Tensor(1, 1, 4), off, Parameters.initial(1))
                        .calibrated(zeros, targets, 2)
                        .carry(zeros, 1, 0));
    }

    @Test
    void aSampleDependsOnlyOnItsSeedAndIndex() {
        Transport flow = flow(Task.GENERATE, Endpoints.generating(stream, targets));
        Model model = Model.of(
                generator(flow.with(Fixtures.shaken(flow.network().parameters()), 8)),
                SeenFrames.through(Instant.EPOCH));
        float[][] all = model.sample(200, 5);

        assertThat(Model.decode(model.encode()).transport().sample(5, 133, 2))
                .isDeepEqualTo(Arrays.copyOfRange(all, 133, 135));
        assertThat(model.sample(1, 6)[0]).isNotEqualTo(all[0]);
        assertThatThrownBy(model::forecaster)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("fitted to generate, not to forecast");
    }

    @Test
    void theMeansOfSetsOfSamplesVaryAsThoseOfIndependentDrawsUnlessTheyAreDrawnEvenly() {
        Transport flow = flow(Task.GENERATE, Endpoints.generating(stream, targets));
        ToDoubleFunction<IntFunction<float[][]>> variation = draw -> Moments.of(IntStream.range(0, 200)
                        .mapToDouble(
                                seed -> Moments.ofColumn(draw.apply(seed), 0).mean()))
                .deviation();

        // The widest mode has the deviation 3.
        assertThat(variation.applyAsDouble(seed -> flow.carry(new float[100][4], seed, 0)))
                .isCloseTo(0.3, within(0.04));
        assertThat(variation.applyAsDouble(seed -> flow.carryEvenly(new float[100][4], seed, 0)))
                .isLessThan(0.12);
    }

    @Test
    void samplesStayInsideTheBounds() {
        float[][] made = generator(flow(Task.GENERATE, Endpoints.generating(stream, targets)))
                .sample(Fixtures.definition("min: 0\nmax: 4"), 1, 0, 100, Scaling.identity(4), null);

        assertThat(Arrays.stream(made)
                        .flatMapToDouble(frame -> IntStream.range(0, 4).mapToDouble(i -> frame[i]))
                        .summaryStatistics())
                .extracting(DoubleSummaryStatistics::getMin, DoubleSummaryStatistics::getMax)
                .containsExactly(0.0, 4.0);
    }

    @Test
    void hiddenValuesFollowTheGaussianConditional() {
        // Eight values share one factor, and each has noise of variance 1/4. Given that the first is 3, another has the
        // mean
        // 3 / 1.25 and the variance 1.25 − 1 / 1.25.
        SignalStream eight = Fixtures.stream(8, "generate: {}");
        float[][] frames = Stream.generate(noise::next)
                .map(factor -> Tensor.floats(8, i -> factor + 0.5 * noise.next()))
                .limit(8000)
                .toArray(float[][]::new);
        Endpoints ends = Endpoints.generating(eight, eight.basis().project(frames));
        Generator generator = new Generator(
                new Transport(eight, Task.GENERATE, ends, new Tensor(1, 1, 8), ends.target(), Parameters.initial(1)),
                Units.plain(8),
                Covariance.of(frames),
                null,
                new int[0]);

        float[][] samples = Model.decode(
                        Model.of(generator, SeenFrames.through(Instant.EPOCH)).encode())
                .generator()
                .sample(
                        eight.definition(),
                        1,
                        0,
                        4000,
                        Scaling.identity(8),
                        Tensor.floats(8, i -> i == 0 ? 3 : Double.NaN));

        Scaling made = Scaling.of(List.of(samples), 8);
        assertThat(List.of(samples)).allMatch(sample -> sample[0] == 3);
        assertThat(made.level()[5]).isCloseTo(2.4f, within(0.12f));
        assertThat(made.unit()[5]).isCloseTo((float) Math.sqrt(0.45), within(0.04f));
    }

    @Test
    void constantEqualAndWildValuesConditionToFiniteSamples() {
        float[][] frames = Stream.generate(noise::next)
                .map(value -> new float[] {value, value, 42, 0})
                .limit(50)
                .toArray(float[][]::new);

        assertThat(Covariance.of(frames)
                        .given(new float[] {2, Float.NaN, 1e15f, Float.NaN})
                        .apply(frames[0]))
                .containsExactly(new float[] {2, 2, 42, 0}, within(0.15f));
        assertThat(Covariance.of(new float[][] {{1, 2}})
                        .given(new float[] {5, Float.NaN})
                        .apply(new float[] {1, 2}))
                .containsExactly(1, 2);
    }

    private Generator generator(Transport flow) {
        return new Generator(flow, Units.plain(4), Covariance.of(stream.basis().restore(targets)), null, new int[0]);
    }

    private Transport flow(Task task, Endpoints ends) {
        return new Transport(stream, task, ends, new Tensor(1, 1, 4), ends.target(), Parameters.initial(1));
    }

    private static void assertHasTheTargetsMoments(float[][] made) {
        for (int mode = 0; mode < 4; mode++) {
            int column = mode;
            double mean = Arrays.stream(made)
                    .mapToDouble(row -> row[column])
                    .average()
                    .orElseThrow();
            double square = Arrays.stream(made)
                    .mapToDouble(row -> Math.pow(row[column] - mean, 2))
                    .average()
                    .orElseThrow();
            assertThat(mean).isCloseTo(MEANS[mode], within(0.08 * DEVIATIONS[mode] + 1e-5));
            assertThat(Math.sqrt(square)).isCloseTo(DEVIATIONS[mode], within(0.06 * DEVIATIONS[mode] + 1e-5));
        }
    }
}
