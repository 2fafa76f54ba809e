package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneralBridgeTest {
    private static final Polynomial NONE = new Polynomial(List.of());

    @Property(seed = "1", tries = 100)
    void aConstantRateGivesTheClosedForms(
            @ForAll @DoubleRange(min = -20, max = 20) double rate, @ForAll @DoubleRange(min = 0, max = 1) double t) {
        assertThat(values(new GeneralBridge(new Polynomial(List.of(rate)), NONE), t))
                .zipSatisfy(
                        values(Bridge.TFM.at(rate), t),
                        (general, closed) ->
                                assertThat(general).isCloseTo(closed, within(1e-7 * Math.abs(closed) + 1e-300)));
    }

    /** The least control obeys {@code u̇ = r u} (Pontryagin), so the path that ends at y1 and the cost follow from u(0) alone. */
    @ParameterizedTest
    @CsvSource({"0, 0, 0, 1.5", "2, -3, 0, 0", "0, 8, -2, 3", "-4, 1, 9, -2", "12, -20, 15, 0.5"})
    void theControlDrivesTheOdeAlongThePathAtItsCost(double r0, double r1, double r2, double alpha) {
        ModeBridge bridge =
                new GeneralBridge(new Polynomial(List.of(r0, r1, r2)), new Polynomial(List.of(alpha, -3 * alpha)));
        double from = 0.7;
        double to = -1.3;
        double unforced = to - bridge.forced(1);
        BiFunction<Double, double[], double[]> slope = (t, state) -> {
            double rate = r0 + r1 * t + r2 * t * t;
            return new double[] {
                -rate * state[0] + alpha * (1 - 3 * t) + state[1],
                rate * state[1],
                state[1] * state[1],
                1 - 2 * rate * state[3]
            };
        };

        double[] state = {from, bridge.control(0, from, unforced), 0, 0};
        int steps = 4000;
        for (int step = 1; step <= steps; step++) {
            state = rungeKutta(slope, (step - 1.0) / steps, state, 1.0 / steps);
            double t = (double) step / steps;
            assertThat(new double[] {
                        bridge.sourceWeight(t) * from + bridge.targetWeight(t) * unforced + bridge.forced(t),
                        bridge.control(t, from, unforced),
                        bridge.gramian(0, t)
                    })
                    .containsExactly(new double[] {state[0], state[1], state[3]}, within(1e-6));
        }

        assertThat(state[0]).isCloseTo(to, within(1e-6));
        assertThat(bridge.cost(from, unforced)).isCloseTo(state[2], within(1e-6));
    }

    private static List<Double> values(ModeBridge bridge, double t) {
        return List.of(
                bridge.sourceWeight(t),
                bridge.targetWeight(t),
                bridge.control(t, 1, 0),
                bridge.control(t, 0, 1),
                bridge.cost(1, -2),
                bridge.affinity(),
                bridge.response(t / 2, t),
                bridge.variance(t));
    }

    private static double[] rungeKutta(
            BiFunction<Double, double[], double[]> slope, double t, double[] state, double h) {
        BiFunction<double[], Double, double[]> ahead = (k, span) -> IntStream.range(0, k.length)
                .mapToDouble(i -> state[i] + span * k[i])
                .toArray();
        double[] k1 = slope.apply(t, state);
        double[] k2 = slope.apply(t + h / 2, ahead.apply(k1, h / 2));
        double[] k3 = slope.apply(t + h / 2, ahead.apply(k2, h / 2));
        double[] k4 = slope.apply(t + h, ahead.apply(k3, h));
        return IntStream.range(0, state.length)
                .mapToDouble(i -> state[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]))
                .toArray();
    }
}
