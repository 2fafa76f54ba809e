package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.tensor.Tensor;

class SolverTest {
    private static final ModePath STRAIGHT = new RawBridge(Bridge.CFM, new double[] {0});

    @ParameterizedTest
    @CsvSource({"EULER, 2.44140625", "MIDPOINT, 2.6948557"})
    void compoundsAFieldEqualToItsState(Solver.Method method, float expected) {
        // Four steps multiply by 1 + 1/4 each, or by 1 + 1/4 + 1/32.
        assertThat(solve(STRAIGHT, method, 4, 1, (ops, z, t) -> z)).isCloseTo(expected, within(1e-6f));
    }

    @ParameterizedTest
    @CsvSource({"EULER, 0.375", "MIDPOINT, 0.5"})
    void asksTheFieldAtTheStartOrTheMiddleOfEachStep(Solver.Method method, float expected) {
        assertThat(solve(STRAIGHT, method, 4, 0, (ops, z, t) -> scalar(t))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-2, 0.5, 3, 1e6})
    void withoutControlAModeFollowsTheHeatEquationAtAnyRate(double rate) {
        float end = solve(
                new RawBridge(Bridge.TFM, new double[] {rate}), Solver.Method.EULER, 8, 1, (ops, z, t) -> scalar(0));

        assertThat((double) end).isCloseTo(Math.exp(-rate), within(1e-5));
    }

    @Property(seed = "1", tries = 60)
    void theBridgesOwnSlopeLeadsToItsTarget(
            @ForAll Bridge bridge, @ForAll @DoubleRange(min = -3, max = 6) double rate, @ForAll boolean whitened) {
        double[] rates = {rate};
        ModePath path = whitened
                ? new WhitenedBridge(bridge, rates, scalar(0.7), scalar(2), scalar(0.6))
                : new RawBridge(bridge, rates);

        float end = solve(
                path,
                Solver.Method.MIDPOINT,
                1000,
                1.5,
                (ops, z, t) -> path.slope(t).apply(ops, scalar(1.5), scalar(-0.75)));

        assertThat(end).isCloseTo(-0.75f, within(0.01f));
    }

    private static float solve(ModePath path, Solver.Method method, int steps, double start, Solver.Field field) {
        Tensor state = scalar(start);
        new Solver(path, method, steps).solve(field, state);
        return state.data()[0];
    }

    private static Tensor scalar(double value) {
        return Tensor.of(1, 1, 1, i -> value);
    }
}
