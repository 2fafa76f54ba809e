package tfm.core.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Fixtures;
import tfm.core.definition.Task;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.KernelChoice;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Endpoints;
import tfm.core.transport.Transport;

class SolverTest {
    private static final ModePath STRAIGHT = new RawBridge(List.of(Bridge.CFM.at(0)), 0);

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
                new RawBridge(List.of(Bridge.TFM.at(rate)), 0), Solver.Method.EULER, 8, 1, (ops, z, t) -> scalar(0));

        assertThat((double) end).isCloseTo(Math.exp(-rate), within(1e-5));
    }

    @Property(seed = "1", tries = 60)
    void theBridgesOwnSlopeLeadsToItsTarget(
            @ForAll Bridge bridge, @ForAll @DoubleRange(min = -3, max = 6) double rate, @ForAll boolean whitened) {
        List<ModeBridge> modes = List.of(bridge.at(rate));
        ModePath path =
                whitened ? new WhitenedBridge(modes, scalar(0.7), scalar(2), scalar(0.6)) : new RawBridge(modes, 0);

        float end = solve(
                path,
                Solver.Method.MIDPOINT,
                1000,
                1.5,
                (ops, z, t) -> path.velocity(t).apply(ops, scalar(1.5), scalar(-0.75)));

        assertThat(end).isCloseTo(-0.75f, within(0.01f));
    }

    /** The best control between two Gaussians is linear: the regression of the velocity on the state. */
    @ParameterizedTest
    @ValueSource(doubles = {-1, 1e-6, 2})
    void underNoiseTheBestControlGivesTheSchroedingerBridgeBetweenTwoGaussians(double rate) {
        double noise = 0.64 * Math.sinh(rate) / rate;
        double covariance = (Math.sqrt(4 * 2.25 + noise * noise) - noise) / 2;
        ModePath path = new RawBridge(List.of(Bridge.TFM.at(rate)), 0.8);
        ToDoubleBiFunction<ModePath.Blend, ModePath.Blend> product = (x, y) -> x.first()
                                .data()[0]
                        * (y.first().data()[0] + covariance * y.second().data()[0])
                + x.second().data()[0]
                        * (covariance * y.first().data()[0] + 2.25 * y.second().data()[0])
                + x.noise().data()[0] * y.noise().data()[0];
        Tensor start = new Noise(1).tensor(1, 20_000, 1);
        Tensor state = start.map(value -> value);

        new Solver(path, Solver.Method.EULER, 200)
                .solve(
                        (ops, z, t) -> ops.multiply(
                                z,
                                scalar(product.applyAsDouble(path.velocity(t), path.state(t))
                                        / product.applyAsDouble(path.state(t), path.state(t)))),
                        state,
                        IntStream.range(0, state.batch())
                                .mapToObj(item -> Noise.of(2, item))
                                .toList());

        assertThat(Moments.ofColumn(state.items(), 0).variance()).isCloseTo(2.25, within(0.08));
        assertThat(IntStream.range(0, state.batch())
                        .mapToDouble(i -> start.data()[i] * state.data()[i])
                        .average()
                        .orElseThrow())
                .isCloseTo(covariance, within(0.05));
    }

    private static float solve(ModePath path, Solver.Method method, int steps, double start, Solver.Field field) {
        Tensor state = scalar(start);
        new Solver(path, method, steps).solve(field, state);
        return state.data()[0];
    }

    private static Tensor scalar(double value) {
        return Tensor.of(1, 1, 1, i -> value);
    }

    /** On the scalar kernels, since vectors are boxed until they are compiled. */
    @Test
    void aSolverStepAllocatesNothing() {
        SignalStream stream = Fixtures.stream(4, "generate: {}");
        Noise noise = new Noise(1);
        Endpoints ends = Endpoints.generating(stream, noise.tensor(1, 50, 4).items());
        Transport flow = new Transport(
                stream,
                Task.GENERATE,
                ends,
                new Tensor(1, 1, 4),
                ends.target(),
                tfm.core.network.Parameters.initial(1));
        ModePath.Blend step = flow.path().step(0, 0.5);
        Tensor state = noise.tensor(1, 7, 4);
        com.sun.management.ThreadMXBean thread = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[5];
        try (ArrayOps ops = ArrayOps.open(KernelChoice.of("scalar").kernels())) {
            for (int turn = 0; turn < allocated.length; turn++) {
                long before = thread.getCurrentThreadAllocatedBytes();
                ops.rewind();
                step.apply(
                        ops,
                        state,
                        flow.network()
                                .apply(
                                        ops,
                                        state,
                                        flow.network().timeEmbedding().at(ops, 0.25)));
                allocated[turn] = thread.getCurrentThreadAllocatedBytes() - before;
            }
        }
        assertThat(allocated[0]).isPositive();
        assertThat(allocated).endsWith(0, 0, 0);
    }
}
