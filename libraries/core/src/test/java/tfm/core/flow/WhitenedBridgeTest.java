package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.tensor.Tensor;

class WhitenedBridgeTest {
    private static final double S0 = 0.5;
    private static final double S1 = 2;

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.6, 1})
    void isTheSinhBridgeDividedByItsDeviation(double rho) {
        double a = S0 * Math.sinh(3 * 0.6) / Math.sinh(3);
        double b = S1 * Math.sinh(3 * 0.4) / Math.sinh(3);

        assertThat(of(bridge(3, rho).state(0.4)))
                .isCloseTo((1.2 * a - 0.7 * b) / Math.sqrt(a * a + b * b + 2 * rho * a * b), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.6})
    void itsSlopeIsTheDerivativeByTheAngle(double rho) {
        WhitenedBridge bridge = bridge(3, rho);
        double rise = of(bridge.state(0.41)) - of(bridge.state(0.39));

        assertThat(of(bridge.velocity(0.4)))
                .isCloseTo(rise / (bridge.angle(0.41)[0] - bridge.angle(0.39)[0]), within(1e-3));
    }

    @Property(seed = "1")
    void startsAtTheSourceAndEndsAtTheTarget(
            @ForAll @DoubleRange(min = -1e7, max = 1e7) double rate, @ForAll @DoubleRange(max = 1) double rho) {
        assertThat(of(bridge(rate, rho).state(0))).isCloseTo(1.2, within(1e-6));
        assertThat(of(bridge(rate, rho).state(1))).isCloseTo(-0.7, within(1e-6));
        assertThat(of(bridge(rate, rho).velocity(0.5))).isFinite();
    }

    @Test
    void aPriorHasTheTargetsTotalVarianceAndAFloor() {
        // Variances of 1, 1/2 and 0 are scaled to 3 in all, and the last deviation is lifted to 0.3.
        assertThat(WhitenedBridge.priorDeviations(
                        new double[] {-900, -900 - Math.log(2), -1e6}, new double[] {1, 1, 1}))
                .containsExactly(new double[] {1.41421, 1, 0.3}, within(1e-4));
    }

    private static WhitenedBridge bridge(double rate, double rho) {
        return new WhitenedBridge(List.of(Bridge.TFM.at(rate)), scalar(S0), scalar(S1), scalar(rho));
    }

    /** Between the ends 1.2 and −0.7. */
    private static double of(ModePath.Blend blend) {
        return 1.2 * blend.first().data()[0] - 0.7 * blend.second().data()[0];
    }

    private static Tensor scalar(double value) {
        return Tensor.of(1, 1, 1, i -> value);
    }
}
