package tfm.core.forecast.dependence;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import tfm.core.definition.Task;
import tfm.core.flow.Velocity;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.TimeEmbedding;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/**
 * The velocity field of the {@link ScenarioFlow}. It runs on each value, which sees its own scores by component and, whitened, by step.
 * In each block a value also hears a short message from its neighbors in the graph, from the values whose scores go most with its own, and from all.
 */
public final class ScenarioNetwork {
    private static final TimeEmbedding TIME = TimeEmbedding.HARMONICS;
    private static final int BLOCKS = 2;
    private static final int MESSAGE = 8;
    private static final int NARROWEST = 16;
    private static final int UNDAMPED_VALUES = 16;

    /** One value's push stops here, since the change of axes spreads it over all the others. */
    private static final float PUSH_LIMIT = 6;

    private final Whitening start;
    private final List<SparseMatrix> operators;
    private final Parameters parameters;

    /** The matrix that takes the mean, by the number of values. A back end knows a constant by its identity. */
    private final Map<Integer, Tensor> means = new ConcurrentHashMap<>();

    /**
     * Takes most of the mean push away again on many values. A push that n values share moves their common axis √n times as far, so the noise of
     * training would shift the total of the whole network.
     */
    private final Tensor damping;

    private final Tensor identity;
    private final Dense read;
    private final Dense enter;
    private final Cue shift;
    private final List<Block> blocks;
    private final Push white;
    private final Push colored;
    private final Dense straighten;

    /** A vector that depends on the value's condition and on the time. */
    private record Cue(Dense ofCondition, Dense ofTime) {
        Cue(Parameters parameters, String name, int width) {
            this(
                    Dense.zeroed(parameters, name + ".condition", width, width),
                    Dense.zeroed(parameters, name + ".time", TIME.width(), width));
        }
    }

    private record Block(Cue scale, Dense send, Dense ofAll, Dense gate, Dense value, Dense down) {
        <T> T apply(Ops<T> ops, T hidden, T factors, List<SparseMatrix> operators, Tensor mean) {
            T own = ops.normalized(hidden, factors);
            T sent = send.apply(ops, own);
            T heard = operators.isEmpty() ? own : ops.concat(own, ops.gather(operators, sent));
            T change = down.apply(ops, ops.multiply(ops.silu(gate.apply(ops, heard)), value.apply(ops, heard)));
            return ops.addTo(ops.addTo(change, hidden), ofAll.apply(ops, ops.mix(mean, sent)));
        }
    }

    /** An offset, and a factor on the scores themselves. Calm and rough paths differ mostly in size, which layers alone learn slowly. */
    private record Push(Dense offset, Dense factor) {
        Push(Parameters parameters, String name, int width, int horizon) {
            this(
                    Dense.zeroed(parameters, name + ".offset", width, horizon),
                    Dense.zeroed(parameters, name + ".factor", width, horizon));
        }

        <T> T apply(Ops<T> ops, T hidden, T scores) {
            return ops.addTo(offset.apply(ops, hidden), ops.multiply(factor.apply(ops, hidden), scores));
        }
    }

    /** It is a third as wide as the quantile network. Each operator gives a value the weighted mean of some others. Without any, it can run on some values of a local start. */
    public ScenarioNetwork(SignalStream stream, Whitening start, List<SparseMatrix> operators, Parameters parameters) {
        this.start = start;
        this.operators = operators;
        this.parameters = parameters;
        int width = Math.max(NARROWEST, stream.recipe(Task.FORECAST).width() / 3);
        damping = Tensor.of(1, 1, start.horizon(), i -> Math.min(1, (double) UNDAMPED_VALUES / start.values()) - 1);
        identity = parameters.get("identity", start.values(), 1, width, 0.17);
        read = Dense.of(parameters, "read", ScenarioCondition.WIDTH, width);
        enter = Dense.of(parameters, "enter", 2 * start.horizon(), width);
        shift = new Cue(parameters, "shift", width);
        int heard = width + operators.size() * MESSAGE;
        blocks = IntStream.range(0, BLOCKS)
                .mapToObj(i -> new Block(
                        new Cue(parameters, "scale." + i, width),
                        Dense.of(parameters, "block." + i + ".send", width, MESSAGE),
                        Dense.of(parameters, "all." + i, MESSAGE, width),
                        Dense.of(parameters, "block." + i + ".gate", heard, width),
                        Dense.of(parameters, "block." + i + ".value", heard, width),
                        Dense.of(parameters, "block." + i + ".down", width, width)))
                .toList();
        white = new Push(parameters, "white", width, start.horizon());
        colored = new Push(parameters, "colored", width, start.horizon());
        straighten = Dense.zeroed(parameters, "straighten", width, start.horizon());
    }

    public Parameters parameters() {
        return parameters;
    }

    List<SparseMatrix> operators() {
        return operators;
    }

    /** The field under a condition for each item of the state, or one for all. What depends on the condition alone is worked out once. */
    public <T> Velocity<T> given(Ops<T> once, ScenarioCondition condition) {
        T summary = once.silu(once.addTo(
                read.apply(once, once.input(condition.features())), once.select(identity, condition.values())));
        Tensor mean =
                means.computeIfAbsent(condition.values().length, count -> Tensor.of(1, 1, count, i -> 1.0 / count));
        T bends = once.input(condition.bends());
        T shifts = shift.ofCondition.apply(once, summary);
        List<T> scales = blocks.stream()
                .map(block -> block.scale.ofCondition.apply(once, summary))
                .toList();
        return (ops, state, times) -> {
            T now = ops.input(TIME.at(times));
            T scores = start.toValues(ops, start.stretched(ops, state));
            T whitened = start.toSteps(ops, start.toValues(ops, state));
            T hidden = ops.addTo(
                    enter.apply(ops, ops.concat(scores, whitened)), ops.add(shifts, shift.ofTime.apply(ops, now)));
            for (int i = 0; i < BLOCKS; i++) {
                Block block = blocks.get(i);
                hidden = block.apply(
                        ops, hidden, ops.add(scales.get(i), block.scale.ofTime.apply(ops, now)), operators, mean);
            }
            T fine = ops.addTo(white.apply(ops, hidden, whitened), ops.multiply(straighten.apply(ops, hidden), bends));
            return ops.add(
                    coordinates(ops, start.toComponents(ops, fine), mean),
                    start.stretched(ops, coordinates(ops, colored.apply(ops, hidden, scores), mean)));
        };
    }

    private <T> T coordinates(Ops<T> ops, T push, Tensor mean) {
        T limited = ops.clamp(push, -PUSH_LIMIT, PUSH_LIMIT);
        return start.toCoordinates(ops, ops.add(limited, ops.multiply(ops.mix(mean, limited), ops.weight(damping))));
    }
}
