package tfm.core.transport;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.domain.Domain;
import tfm.core.flow.Velocity;
import tfm.core.network.Body;
import tfm.core.network.Dense;
import tfm.core.network.GraphBlocks;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.network.TimeEmbedding;
import tfm.core.network.UNet;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/**
 * The learned velocity field {@code v(state, t)} of a flow. The state and the velocity are shaped [1, item, coefficient].
 */
public final class VelocityNetwork {
    private static final int GRAPH_BLOCKS = 3;

    /** A network on values answers in the target's units, and a mode of less importance than this is not magnified. */
    private static final double LEAST_IMPORTANCE = 0.1;

    private final SignalStream stream;
    private final Recipe recipe;
    private final Parameters parameters;
    private final Tensor importance;
    private final Tensor inverseImportance;
    private final TimeEmbedding timeEmbedding;
    private final Dense enter;
    private final Dense time;
    private final Body body;
    private final Dense leave;

    /** A vector for each element, which tells a network that runs on each of them where it is. */
    private final @Nullable Tensor identity;

    /** A factor for each mode and time, through which a whitened network acts on more modes than it is wide. */
    private final @Nullable Dense gain;

    VelocityNetwork(SignalStream stream, Recipe recipe, Tensor importance, Parameters parameters) {
        this.stream = stream;
        this.recipe = recipe;
        this.parameters = parameters;
        this.importance = importance;
        inverseImportance = importance.map(weight -> 1 / Math.max(LEAST_IMPORTANCE, weight));
        boolean paper = recipe.style() == Recipe.Style.PAPER;
        boolean local = recipe.network() != Recipe.Network.RESIDUAL;
        int seen = local
                ? stream.layout().channels()
                : recipe.coordinates() == Recipe.Coordinates.STANDARD ? stream.values() : stream.coefficients();
        timeEmbedding = paper ? TimeEmbedding.GEOMETRIC : TimeEmbedding.HARMONICS;
        enter = Dense.of(parameters, "enter", seen, recipe.width());
        time = Dense.of(parameters, "time", timeEmbedding.width(), recipe.width());
        identity = local ? parameters.get("identity", stream.domain().size(), 1, recipe.width(), 0.17) : null;
        body = body(stream.domain(), recipe, parameters);
        leave = Dense.zeroed(parameters, "leave", recipe.width(), seen);
        gain = paper ? null : Dense.zeroed(parameters, "gain", timeEmbedding.width(), stream.coefficients());
    }

    public Parameters parameters() {
        return parameters;
    }

    public TimeEmbedding timeEmbedding() {
        return timeEmbedding;
    }

    /** With the embedding of the times. */
    public <T> Velocity<T> field() {
        return (ops, state, times) -> apply(ops, state, ops.input(timeEmbedding.at(times)));
    }

    /** Takes the {@link #timeEmbedding}'s features of one time for each item of the batch, or of one for all. */
    public <T> T apply(Ops<T> ops, T state, T now) {
        T velocity;
        if (recipe.coordinates() == Recipe.Coordinates.SPECTRAL) {
            velocity = layers(ops, state, now);
        } else {
            int channels = stream.layout().channels();
            T values = ops.mix(
                    stream.basis().synthesis(), ops.regroup(ops.multiply(state, ops.weight(importance)), channels));
            T push = ops.regroup(layers(ops, ops.regroup(values, enter.matrix().batch()), now), channels);
            velocity = ops.multiply(
                    ops.regroup(ops.mix(stream.basis().analysis(), push), stream.coefficients()),
                    ops.weight(inverseImportance));
        }
        return gain == null ? velocity : ops.add(velocity, ops.multiply(state, gain.apply(ops, now)));
    }

    /** About how many multiplications one item takes. */
    long cost() {
        long width = recipe.width();
        long layers = identity == null
                ? (2L * enter.matrix().batch() + 4 * width) * width
                : 16 * width * width * identity.elements();
        return layers
                + (recipe.coordinates() == Recipe.Coordinates.STANDARD
                        ? 2L * stream.values() * stream.basis().modes()
                        : 0);
    }

    private <T> T layers(Ops<T> ops, T input, T now) {
        T hidden = ops.addTo(enter.apply(ops, input), time.apply(ops, now));
        return leave.apply(ops, body.apply(ops, identity == null ? hidden : ops.addTo(hidden, ops.weight(identity))));
    }

    private static Body body(Domain domain, Recipe recipe, Parameters parameters) {
        int width = recipe.width();
        return switch (recipe.network()) {
            case RESIDUAL ->
                recipe.style() == Recipe.Style.PAPER
                        ? new ResidualBlocks(parameters, "block", 1, 3, width)
                        : new ResidualBlocks(parameters, "block", 2, 2, width);
            case GNN ->
                new GraphBlocks(parameters, "block", GRAPH_BLOCKS, width, List.of(normalized(domain.laplacian())));
            case SNN ->
                new GraphBlocks(
                        parameters,
                        "block",
                        GRAPH_BLOCKS,
                        width,
                        List.of(normalized(domain.lower()), normalized(domain.upper())));
            case UNET -> new UNet(parameters, Objects.requireNonNull(domain.grid(), "unet needs a grid"), width);
        };
    }

    /** With eigenvalues of at most 2, whatever the weights and degrees are. */
    private static SparseMatrix normalized(SparseMatrix operator) {
        return operator.times(2 / operator.eigenvalueBound());
    }
}
