package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.flow.Noise;
import tfm.core.model.Model;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** What a flow gives after a single step of training. */
class FlowStartTest {
    @Test
    void aGeneratorStartsWithTheCorrelationsAndTheSizesOfItsFrames() {
        // The first two values have the correlation 0.8. Half of the frames are five times as large as the others.
        float[][] made = Flows.generator(Flows.stream("generate: {}", "steps: 8", 1), Flows.draw(20_000, 1, noise -> {
                    float size = noise.next() > 0 ? 5 : 1;
                    float shared = noise.next();
                    return new float[] {size * shared, size * (0.8f * shared + 0.6f * noise.next()), size * noise.next()
                    };
                }))
                .sample(20_000, 1);

        assertThat(Flows.covariance(made, 0, made, 1) / 13).isCloseTo(0.8, within(0.1));
        assertThat(Flows.covariance(made, 1, made, 2) / 13).isCloseTo(0, within(0.07));
        // A Gaussian has the kurtosis 3, and the frames 3 · 313 / 13² = 5.6.
        assertThat(Arrays.stream(made)
                        .mapToDouble(frame -> Math.pow(frame[2], 4) / 169)
                        .average()
                        .orElseThrow())
                .isCloseTo(5.6, within(1.0));
    }

    @Test
    void aMatchStartsFromTheGaussianTransportMap() {
        // A symmetric positive definite matrix is the optimal map from any Gaussian to its image.
        UnaryOperator<float[]> map = x -> new float[] {2 * x[0] + x[1], x[0] + 2 * x[1], 0.5f * x[2] + 7};
        Function<Noise, float[]> source = noise -> {
            float shared = noise.next();
            return new float[] {shared, noise.next(), shared + noise.next()};
        };
        Model model = Flows.matcher(
                Flows.stream("match: {to: t}", "path: cfm", 1),
                Flows.draw(8000, 1, source),
                Flows.draw(8000, 2, source.andThen(map)));
        float[] frame = {1, -1, 1};

        assertThat(model.match(new float[][] {frame}, 1)[0]).containsExactly(map.apply(frame), within(0.15f));
    }

    @Test
    void aValueThatIsAlmostAlwaysZeroDoesNotWidenTheOthers() {
        SignalStream stream = Flows.stream("generate: {}", "steps: 8", 1);
        float[][] frames = Flows.draw(400, 1, noise -> new float[] {0, noise.next(), 10 * noise.next()});
        frames[7][0] = 5;

        float[][] made = Devices.learner()
                .generator(
                        stream,
                        FrameSplit.of(Pool.of(stream.definition(), List.of(List.of(frames)))),
                        Duration.ZERO,
                        1,
                        Progress.SILENT)
                .sample(4000, 1);

        assertThat(Moments.ofColumn(made, 1).deviation()).isCloseTo(1, withinPercentage(15));
        assertThat(Moments.ofColumn(made, 2).deviation()).isCloseTo(10, withinPercentage(15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"counts: true", "min: 0", "counts: true, max: 6"})
    void boundsLeaveTheMeansOfSamplesAndMatchesAsTheyAre(String bounds) {
        // Mostly empty. Clipping a Gaussian of the same mean and deviation would raise the first mean by two thirds.
        float[][] counts = Flows.draw(8000, 1, noise -> Tensor.floats(3, i -> noise.next() > 1.3 - i ? 1 + 2 * i : 0));
        SignalStream stream = Flows.stream("generate: {}, match: {to: t}, " + bounds, "steps: 8", 1);
        float[][] sources =
                Flows.draw(8000, 2, noise -> Tensor.floats(3, i -> Math.max(0, Math.min(6, 3 + noise.next()))));

        for (float[][] made : List.of(
                Flows.generator(stream, counts).sample(20_000, 1),
                Flows.matcher(stream, sources, counts).match(sources, 1))) {
            for (int value = 0; value < 3; value++) {
                assertThat(Moments.ofColumn(made, value).mean())
                        .isCloseTo(Moments.ofColumn(counts, value).mean(), withinPercentage(value == 0 ? 15 : 5));
            }
            assertThat(List.of(made))
                    .allMatch(frame -> frame[0] >= 0 && (frame[0] % 1 == 0 || bounds.startsWith("min")));
        }
    }
}
