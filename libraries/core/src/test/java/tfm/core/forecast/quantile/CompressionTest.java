package tfm.core.forecast.quantile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.history.Scaling;

/** Readings from 5 up, with the mean 105 and the deviation 200. So the knee lies 30 above the bound, and the curve ends at 705. */
class CompressionTest {
    private final Compression compression = new Compression(new Scaling(new float[] {105}, new float[] {200}), 5);

    @Test
    void itFollowsAsinhAndThenGoesStraightOn() {
        assertThat(compressed(5)).isEqualTo(5);
        assertThat(compressed(35)).isCloseTo(5 + 30 * 0.881374f, within(1e-3f));
        assertThat(compressed(20_000) - compressed(10_000)).isCloseTo(10_000 / 23.3548f, withinPercentage(0.01));
        assertThat(compressed(Float.NaN)).isNaN();
    }

    @ParameterizedTest
    @ValueSource(floats = {5, 6, 105, 705, 706, 1e9f})
    void expandingUndoesIt(float reading) {
        assertThat(compression.expand(0, compressed(reading))).isCloseTo(reading, withinPercentage(0.001));
    }

    private float compressed(float reading) {
        return compression.compress(new float[] {reading})[0];
    }
}
