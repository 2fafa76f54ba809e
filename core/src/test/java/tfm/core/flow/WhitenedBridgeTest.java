package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.tensor.Tensor;

class WhitenedBridgeTest {
    private static final double S0 = 0.5;
    private static final double S1 = 2;

    @Test
    void isTheSinhBridgeDividedByItsDeviation() {
        double a = Math.sinh(3 * 0.6) / Math.sinh(3);
        double b = Math.sinh(3 * 0.4) / Math.sinh(3);
        double y = a * (S0 * 1.2) + b * (S1 * -0.7);

        assertThat((double) point(3, 0.4).state().data()[0]).isCloseTo(y / Math.hypot(a * S0, b * S1), within(1e-6));
    }

    @Test
    void itsSlopeIsTheDerivativeByTheAngle() {
        double rise = point(3, 0.41).state().data()[0] - point(3, 0.39).state().data()[0];
        double run = bridge(3).angle(0.41).data()[0] - bridge(3).angle(0.39).data()[0];

        assertThat((double) point(3, 0.4).slope().data()[0]).isCloseTo(rise / run, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 2, -3, 1e7})
    void turnsByARightAngleAtAnyRate(double rate) {
        assertThat(bridge(rate).angle(0).data()[0]).isZero();
        assertThat(bridge(rate).angle(1).data()[0]).isCloseTo((float) Math.PI / 2, within(1e-6f));
        assertThat(point(rate, 0.5).state().data()[0]).isFinite();
    }

    @Test
    void theHeatPriorHasTheTargetsTotalVarianceAndAFloor() {
        // Variances of 1, 1/2 and 0 are scaled to 3 in all, and the last deviation is lifted to 0.3.
        WhitenedBridge bridge = WhitenedBridge.fromHeatPrior(
                Bridge.CFM, new double[] {0, Math.log(2), 1e6}, Tensor.of(3, 1, 1, i -> 1));

        assertThat(bridge.angle(0.5).map(angle -> 1 / Math.tan(angle)).data())
                .containsExactly(new float[] {1.41421f, 1, 0.3f}, within(1e-4f));
    }

    private static WhitenedBridge bridge(double rate) {
        return new WhitenedBridge(Bridge.TFM, new double[] {rate}, scalar(S0), scalar(S1));
    }

    private static WhitenedBridge.Point point(double rate, double t) {
        return bridge(rate).at(new double[] {t}, scalar(1.2), scalar(-0.7));
    }

    private static Tensor scalar(double value) {
        return Tensor.of(1, 1, 1, i -> value);
    }
}
