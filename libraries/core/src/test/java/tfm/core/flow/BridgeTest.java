package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class BridgeTest {
    private static final double Y0 = 1.5;
    private static final double Y1 = -0.75;

    @ParameterizedTest
    @CsvFileSource(resources = "/bridge.csv")
    void agreesWithArbitraryPrecision(
            double r, double t, double path, double control, double cost, double tanPath, double tanControl) {
        assertClose(position(Bridge.TFM, r, t), path);
        assertClose(Bridge.TFM.control(r, t, Y0, Y1), control);
        assertClose(Bridge.TFM.cost(r, Y0, Y1), cost);
        assertClose(position(Bridge.TAN, r, t), tanPath);
        assertClose(Bridge.TAN.control(r, t, Y0, Y1), tanControl);
    }

    @Property(seed = "1")
    void startsAtTheSourceAndEndsAtTheTarget(
            @ForAll Bridge bridge, @ForAll @DoubleRange(min = -1e7, max = 1e7) double r) {
        assertThat(position(bridge, r, 0)).isCloseTo(Y0, within(1e-12));
        assertThat(position(bridge, r, 1)).isCloseTo(Y1, within(1e-12));
        assertThat(bridge.control(r, 0.5, Y0, Y1)).isFinite();
        assertThat(bridge.cost(r, Y0, Y1)).isFinite();
    }

    @Test
    void cfmIsTheStraightLineWhateverTheRate() {
        assertThat(position(Bridge.CFM, 4, 0.3)).isCloseTo(0.825, within(1e-12));
        assertThat(Bridge.CFM.control(4, 0.3, Y0, Y1)).isEqualTo(-2.25);
        assertThat(Bridge.CFM.cost(4, Y0, Y1)).isEqualTo(5.0625);
    }

    private static double position(Bridge bridge, double r, double t) {
        return bridge.sourceWeight(r, t) * Y0 + bridge.targetWeight(r, t) * Y1;
    }

    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-11 * Math.abs(expected) + 1e-100));
    }
}
