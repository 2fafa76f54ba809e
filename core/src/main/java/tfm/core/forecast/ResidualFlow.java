package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import tfm.core.definition.Recipe;
import tfm.core.flow.EulerSolver;
import tfm.core.flow.Noise;
import tfm.core.flow.WhitenedBridge;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/**
 * A whitened TFM on the encoder's standardized errors, which makes the members joint. Its state is spectral, shaped
 * [mode, member, component], and its network runs on each element with that element's context.
 */
public final class ResidualFlow {
    private static final int TIME_FEATURES = 16;
    private static final int BLOCKS = 2;

    /** One element's push stops here, since the change of basis spreads it over all the others. */
    private static final float PUSH_LIMIT = 10;

    private final Basis basis;
    private final ResidualStatistics statistics;
    private final Parameters parameters;
    private final Tensor inverseDeviation;
    private final Tensor inverseRotation;
    private final WhitenedBridge bridge;
    private final EulerSolver solver;
    private final Dense enter;
    private final Dense context;
    private final Dense time;
    private final ResidualBlocks blocks;
    private final Dense leave;

    public ResidualFlow(SignalStream stream, ResidualStatistics statistics, Parameters parameters) {
        this.statistics = statistics;
        this.parameters = parameters;
        basis = stream.basis();
        Recipe recipe = stream.forecastRecipe();
        inverseDeviation = statistics.deviation().map(deviation -> 1 / deviation);
        inverseRotation = statistics.rotation().transposed();
        double[] rates = Arrays.stream(basis.eigenvalues())
                .map(lambda -> recipe.kappa() * lambda)
                .toArray();
        bridge = WhitenedBridge.fromHeatPrior(recipe.path(), rates, statistics.deviation());
        solver = new EulerSolver(bridge::angle, recipe.steps());
        int horizon = statistics.rotation().width();
        int width = recipe.width() * 2 / 3;
        enter = Dense.of(parameters, "enter", 2 * horizon, width);
        context = Dense.of(parameters, "context", recipe.width(), width);
        time = Dense.of(parameters, "time", TIME_FEATURES, width);
        blocks = new ResidualBlocks(parameters, "block", BLOCKS, width);
        leave = Dense.zeroed(parameters, "leave", width, horizon);
    }

    public ResidualStatistics statistics() {
        return statistics;
    }

    public Parameters parameters() {
        return parameters;
    }

    /** The bridge from fresh noise to errors shaped [element, origin, step], with each origin at its own time. */
    public WhitenedBridge.Point bridgeTo(Tensor errors, double[] times, Noise noise) {
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor rotated = ops.dense(ops.mix(basis.analysis(), errors), statistics.rotation(), null);
            Tensor z1 = ops.multiply(rotated, inverseDeviation);
            return bridge.at(times, noise.tensor(z1.elements(), z1.batch(), z1.width()), z1);
        }
    }

    /** The encoder's context as this network takes it. It is the same for every member and solver step. */
    public <T> T condition(Ops<T> ops, T encoderContext) {
        return context.apply(ops, encoderContext);
    }

    /** The slope dz/dθ. There is one time for each item of the batch, or one for all. */
    public <T> T slope(Ops<T> ops, T state, double[] times, T condition) {
        T errors = ops.mix(basis.synthesis(), ops.multiply(state, ops.weight(statistics.deviation())));
        T hidden = enter.apply(ops, ops.concat(List.of(errors, ops.mix(basis.synthesis(), state))));
        hidden = ops.add(ops.add(hidden, condition), time.apply(ops, ops.input(clock(times))));
        T push = ops.clamp(leave.apply(ops, blocks.apply(ops, hidden)), -PUSH_LIMIT, PUSH_LIMIT);
        return ops.multiply(ops.mix(basis.analysis(), push), ops.weight(inverseDeviation));
    }

    /** Draws errors shaped [element, member, step], given one origin's condition. */
    Tensor sample(ArrayOps ops, Tensor condition, int members, Noise noise) {
        // A member's modes and its noise outside the basis are drawn together, so batching cannot change it.
        int horizon = inverseRotation.width();
        boolean truncated = basis.modes() < basis.elements();
        Tensor drawn = noise.tensor(basis.modes() + (truncated ? basis.elements() : 0), members, horizon);
        Tensor state = new Tensor(basis.modes(), members, horizon, drawn.data());
        solver.solve((step, z, t) -> slope(step, z, new double[] {t}, condition), state);
        Tensor spectrum = ops.dense(ops.multiply(state, statistics.deviation()), inverseRotation, null);
        Tensor errors = ops.mix(basis.synthesis(), spectrum);
        if (!truncated) {
            return errors;
        }
        Tensor outside = new Tensor(
                basis.elements(), members, horizon, Arrays.copyOfRange(drawn.data(), state.size(), drawn.size()));
        return ops.add(errors, ops.multiply(outside, statistics.rest()));
    }

    private static Tensor clock(double[] times) {
        return Tensor.of(1, times.length, TIME_FEATURES, i -> {
            int harmonic = i % TIME_FEATURES / 2 + 1;
            double phase = Math.PI * harmonic * times[i / TIME_FEATURES];
            return i % 2 == 0 ? Math.sin(phase) : Math.cos(phase);
        });
    }
}
