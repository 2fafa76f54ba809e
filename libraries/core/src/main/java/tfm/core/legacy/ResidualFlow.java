package tfm.core.legacy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.Noise;
import tfm.core.flow.Solver;
import tfm.core.flow.WhitenedBridge;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.network.TimeEmbedding;
import tfm.core.spectrum.Basis;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * The flow of formats 1 and 2: a whitened TFM on a forecast's standardized errors or normal scores, which makes the members joint. Its state is spectral, shaped
 * [mode, member, component], and its network runs on each element of an {@link ElementSample} with that element's context.
 */
final class ResidualFlow {
    private static final TimeEmbedding TIME_EMBEDDING = TimeEmbedding.HARMONICS;

    private static final int BLOCKS = 2;

    /** The network runs on about this many values of members at a time, which keeps the workspace small and in cache. */
    private static final int ROWS = 1024;

    /** One element's push stops here, since the change of basis spreads it over all the others. */
    private static final float PUSH_LIMIT = 10;

    private final Basis basis;
    private final ResidualStatistics statistics;
    private final Tensor inverseDeviation;
    private final Tensor inverseRotation;
    private final Solver solver;
    private final Dense enter;
    private final Dense context;
    private final Dense time;
    private final ResidualBlocks blocks;
    private final Dense leave;

    ResidualFlow(
            SignalStream stream, ResidualStatistics statistics, Parameters parameters, int contextWidth, int width) {
        this.statistics = statistics;
        basis = stream.basis();
        Recipe recipe = stream.recipe(Task.FORECAST);
        inverseDeviation = statistics.deviation().map(deviation -> 1 / deviation);
        inverseRotation = statistics.rotation().transposed();
        solver = new Solver(bridge(stream, recipe, statistics.deviation()), recipe.solver(), recipe.steps());
        int horizon = statistics.rotation().width();

        enter = Dense.of(parameters, "enter", 2 * horizon, width);
        context = Dense.of(parameters, "context", contextWidth, width);
        time = Dense.of(parameters, "time", TIME_EMBEDDING.width(), width);
        blocks = new ResidualBlocks(parameters, "block", BLOCKS, 2, width);
        leave = Dense.zeroed(parameters, "leave", width, horizon);
    }

    /** The network, on any of the values. The coefficients of its result are the velocity dz/dθ times the deviation. */
    private Tensor push(ArrayOps ops, Tensor seen, Tensor now, Tensor condition) {
        Tensor hidden = ops.addTo(ops.addTo(enter.apply(ops, seen), condition), time.apply(ops, now));
        return ops.clamp(leave.apply(ops, blocks.apply(ops, hidden)), -PUSH_LIMIT, PUSH_LIMIT);
    }

    /**
     * As [member][step][value]. Takes the elements that the network runs on, what it sees of those, a factor for each coefficient's noise, and
     * perhaps a matrix that mixes the values.
     */
    float[][][] draw(
            ElementSample where, Tensor seen, int members, float[] modeSpread, @Nullable Tensor mixing, Noise noise) {
        List<float[][]> paths = new ArrayList<>();
        int atOnce = Math.max(4, ROWS / statistics.rest().elements() / 4 * 4);
        try (ArrayOps once = ArrayOps.open()) {
            Tensor condition = context.apply(once, seen);
            for (int first = 0; first < members; first += atOnce) {
                try (ArrayOps ops = ArrayOps.open()) {
                    Tensor drawn = sample(ops, where, condition, Math.min(atOnce, members - first), modeSpread, noise);
                    paths.addAll(Gaussian.paths(mixing == null ? drawn : ops.mix(mixing, drawn)));
                }
            }
        }
        return paths.toArray(float[][][]::new);
    }

    private Tensor sample(
            ArrayOps ops, ElementSample where, Tensor condition, int members, float[] modeSpread, Noise noise) {
        // A member's modes and its noise outside the basis are drawn together, so batching cannot change it.
        int horizon = inverseRotation.width();
        boolean truncated = basis.modes() < basis.elements();
        int coefficients = inverseDeviation.elements();
        int values = statistics.rest().elements();
        Tensor drawn = noise.tensor(coefficients + (truncated ? values : 0), members, horizon);
        Tensor state = ops.multiply(
                new Tensor(coefficients, members, horizon, drawn.data()),
                Tensor.of(coefficients, 1, horizon, i -> modeSpread[i / horizon]));
        List<int[]> turns = Subsample.stretches(condition.elements(), Math.max(1, ROWS / members));
        solver.solve((step, z, t) -> velocity(step, where, z, TIME_EMBEDDING.at(step, t), condition, turns), state);

        Tensor spectrum = ops.dense(ops.multiply(state, statistics.deviation()), inverseRotation, null);
        Tensor errors = ops.mix(basis.synthesis(), spectrum);
        if (!truncated) {
            return errors;
        }
        Tensor outside =
                new Tensor(values, members, horizon, Arrays.copyOfRange(drawn.data(), state.size(), drawn.size()));
        return ops.add(errors, ops.multiply(outside, statistics.rest()));
    }

    private Tensor velocity(
            ArrayOps ops, ElementSample where, Tensor state, Tensor now, Tensor condition, List<int[]> turns) {
        Tensor seen = ops.mix(where.synthesis(), ops.concat(ops.multiply(state, statistics.deviation()), state));
        Tensor push = ops.take(seen.elements(), state.batch(), state.width());
        for (int turn = 0; turn < turns.size(); turn++) {
            int[] values = turns.get(turn);
            try (ArrayOps inner = ArrayOps.open()) {
                Tensor part = push(inner, inner.select(seen, values), now, inner.select(condition, values));
                System.arraycopy(part.data(), 0, push.data(), push.offset(values[0], 0), part.size());
            }
        }
        return ops.multiply(ops.mix(where.analysis(), push), inverseDeviation);
    }

    /** From the prior, scaled in each component, to the errors. The components of a mode share its rate. */
    private static WhitenedBridge bridge(SignalStream stream, Recipe recipe, Tensor target) {
        int modes = target.elements();
        int width = target.width();
        double[] logVariances = stream.priorLogVariances(recipe);
        double[][] source = IntStream.range(0, width)
                .mapToObj(component -> WhitenedBridge.priorDeviations(
                        logVariances,
                        IntStream.range(0, modes)
                                .mapToDouble(mode -> target.get(mode, 0, component))
                                .toArray()))
                .toArray(double[][]::new);
        List<ModeBridge> bridges = stream.bridges(recipe);
        return new WhitenedBridge(
                IntStream.range(0, target.size())
                        .mapToObj(i -> bridges.get(i / width))
                        .toList(),
                Tensor.of(modes, 1, width, i -> source[i % width][i / width]),
                target,
                new Tensor(modes, 1, width));
    }
}
