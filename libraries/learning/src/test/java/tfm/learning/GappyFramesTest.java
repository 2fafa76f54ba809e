package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.core.flow.Noise;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/** On a path of three nodes, the middle one has nothing to do with its neighbors, and the ends correlate by 0.8. */
class GappyFramesTest {
    private final SignalStream stream = Flows.stream("generate: {}", "kappa: 1", 100);

    @Test
    void samplesHaveTheSpreadAndTheCorrelationsOfTheReadings() {
        float[][] frames = Flows.draw(3000, 1, noise -> {
            float[] frame = frame(noise);
            frame[noise.next() > 0 ? 1 : 2] = Float.NaN;
            return frame;
        });

        float[][] samples = Flows.generator(stream, frames).sample(4000, 1);

        assertThat(Flows.covariance(samples, 1, samples, 1)).isCloseTo(9, within(1.2));
        assertThat(Flows.covariance(samples, 2, samples, 2)).isCloseTo(1, within(0.15));
        assertThat(Flows.covariance(samples, 0, samples, 1)).isCloseTo(0, within(0.4));
        assertThat(Flows.covariance(samples, 0, samples, 2)).isCloseTo(0.8, within(0.12));
    }

    @Test
    void aValueThatWasNeverReadStaysEmptyUnlessItIsObserved() {
        Model model = Flows.generator(stream, Flows.draw(200, 1, noise ->
                new float[] {noise.next(), Float.NaN, noise.next()}));

        assertThat(List.of(model.sample(5, 1)))
                .allMatch(sample -> Float.isFinite(sample[0]) && Float.isNaN(sample[1]) && Float.isFinite(sample[2]));
        assertThat(model.sample(1, 1, new float[] {Float.NaN, 7, Float.NaN})[0][1])
                .isEqualTo(7);
    }

    private static float[] frame(Noise noise) {
        float first = noise.next();
        return new float[] {first, 3 * noise.next(), 0.8f * first + 0.6f * noise.next()};
    }
}
