package tfm.core.forecast.quantile;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Task;
import tfm.core.forecast.marginal.Knots;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/**
 * A network that all elements share gives each a vector. A second one, which all steps share too, sees that vector and
 * the step's features. It weighs the {@link Corrections} of the median, and multiplies the distances between the knots:
 * {@code q(k) = median + Σ weight · correction ± Σ exp(gain) · distance}. Untrained, it changes nothing.
 */
public final class QuantileNetwork {
    /** The name of each value's own vector among the parameters. */
    static final String IDENTITY = "identity";

    /** Beyond so many values their own vectors are short, since each training step updates all of them. */
    private static final int MANY_VALUES = 10_000;

    private static final int SHORT_IDENTITY = 8;
    private static final int BLOCKS = 2;
    private static final int DISTANCES = Knots.COUNT - 1;

    /** Adds the last of nine gains to each of the other eight. */
    private static final Tensor COMMON_GAIN = Tensor.of(
            1, Knots.COUNT, DISTANCES, i -> i / DISTANCES == i % DISTANCES || i / DISTANCES == DISTANCES ? 1 : 0);

    private final Parameters parameters;
    private final Tensor identity;
    private final @Nullable Dense widen;
    private final Dense enter;
    private final ResidualBlocks blocks;
    private final Dense narrow;
    private final Dense step;
    private final ResidualBlocks stepBlocks;
    private final Dense weights;
    private final Dense gains;
    private final Tensor ladder;

    QuantileNetwork(SignalStream stream, Inputs inputs, Parameters parameters) {
        this.parameters = parameters;
        int width = stream.recipe(Task.FORECAST).width();
        int stepWidth = (width + 1) / 2;
        int corrections = inputs.corrections().size();
        int ownWidth = Optional.ofNullable(parameters.tensors().get(IDENTITY))
                .map(Tensor::width)
                .orElse(stream.values() > MANY_VALUES ? Math.min(width, SHORT_IDENTITY) : width);
        identity = parameters.get(IDENTITY, stream.values(), 1, ownWidth, 0.17);
        widen = ownWidth == width ? null : Dense.of(parameters, "widen", ownWidth, width);
        enter = Dense.of(parameters, "enter", inputs.element().size(), width);
        blocks = new ResidualBlocks(parameters, "block", BLOCKS, 2, width);
        narrow = Dense.of(parameters, "narrow", width, stepWidth);
        step = Dense.of(parameters, "step", inputs.step().size(), stepWidth);
        stepBlocks = new ResidualBlocks(parameters, "block.step", BLOCKS, 2, stepWidth);
        weights = Dense.zeroed(parameters, "weights", stepWidth, corrections);
        gains = Dense.zeroed(parameters, "gains", stepWidth, Knots.COUNT);
        ladder = Tensor.of(
                1, corrections + DISTANCES, Knots.COUNT, i -> rung(i / Knots.COUNT - corrections, i % Knots.COUNT));
    }

    public Parameters parameters() {
        return parameters;
    }

    /** A network that has seen few independent episodes trusts them too much. These parameters move the median only four fifths as far. */
    public static Parameters damped(Parameters parameters) {
        Map<String, Tensor> tensors = new LinkedHashMap<>(parameters.tensors());
        tensors.replaceAll((name, tensor) -> name.startsWith("weights.") ? tensor.map(weight -> 0.8 * weight) : tensor);
        return Parameters.of(tensors);
    }

    /** The knots less the median that it starts from, as [row, step, knot]. */
    public <T> T apply(Ops<T> ops, Features.Batch batch) {
        T own = ops.select(identity, batch.values());
        T hidden = ops.addTo(enter.apply(ops, ops.input(batch.element())), widen == null ? own : widen.apply(ops, own));
        T element = narrow.apply(ops, blocks.apply(ops, hidden));
        T steps = stepBlocks.apply(ops, ops.addTo(step.apply(ops, ops.input(batch.step())), element));
        T factors = ops.exp(ops.clamp(ops.dense(gains.apply(ops, steps), COMMON_GAIN, null), -7, 5));
        return ops.dense(
                ops.multiply(ops.concat(weights.apply(ops, steps), factors), ops.input(batch.terms())), ladder, null);
    }

    /** How a distance counts in a knot. The corrections, which have negative numbers, move all knots alike. */
    private static int rung(int distance, int knot) {
        if (distance < 0) {
            return 1;
        }
        return distance >= Knots.MEDIAN ? (knot > distance ? 1 : 0) : (knot <= distance ? -1 : 0);
    }
}
