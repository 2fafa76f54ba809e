package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NoiseTest {
    @Test
    void isStandardNormal() {
        Noise noise = new Noise(5);
        double[] values = DoubleStream.generate(noise::next).limit(200_000).toArray();

        assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(0, within(0.01));
        assertThat(Arrays.stream(values).map(x -> x * x).average().orElseThrow())
                .isCloseTo(1, within(0.01));
        assertThat(Arrays.stream(values).filter(x -> x > 1.645).count() / 200_000.0)
                .isCloseTo(0.05, within(0.002));
    }

    @Test
    void repeatsForTheSameSeedAndNumberAlone() {
        assertThat(Noise.of(1, 2).next())
                .isEqualTo(Noise.of(1, 2).next())
                .isNotIn(Noise.of(2, 1).next(), Noise.of(1, 3).next());
    }
}
