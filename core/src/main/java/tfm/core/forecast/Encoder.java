package tfm.core.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tfm.core.definition.Task;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/** One small network shared by all elements. From its features, each gets a center, a scale and a context vector. */
public final class Encoder {
    /** The times τ of the heat kernels exp(−τL) through which an element sees near and far neighbors. */
    private static final double[] HEAT_TIMES = {1, 8};

    private static final int BLOCKS = 3;

    private final Features features;
    private final Parameters parameters;
    private final Basis basis;
    private final List<Tensor> heat;
    private final Tensor repeatLast;
    private final Tensor identity;
    private final Dense enter;
    private final ResidualBlocks blocks;
    private final Dense center;
    private final Dense scale;
    private final Dense skip;

    /**
     * In standardized units, shaped [element, origin, step]; the context is as wide as the network.
     *
     * @param <T> the back end's tensor type
     */
    public record Output<T>(T center, T logScale, T context) {}

    public Encoder(SignalStream stream, Features features, Parameters parameters) {
        this.features = features;
        this.parameters = parameters;
        basis = stream.basis();
        int context = stream.definition().requireForecast().context();
        int horizon = stream.definition().requireForecast().horizon();
        int width = stream.recipe(Task.FORECAST).width();
        int inputs = (1 + HEAT_TIMES.length) * context + features.extraWidth();
        double[] eigenvalues = stream.eigenvalues();
        heat = Arrays.stream(HEAT_TIMES)
                .mapToObj(tau ->
                        Tensor.of(eigenvalues.length, 1, context, i -> Math.exp(-tau * eigenvalues[i / context])))
                .toList();
        repeatLast = Tensor.of(1, context, horizon, i -> i / horizon == context - 1 ? 1 : 0);
        identity = parameters.get("identity", stream.values(), 1, width, 0.17);
        enter = Dense.of(parameters, "enter", inputs, width);
        blocks = new ResidualBlocks(parameters, "block", BLOCKS, 2, width);
        center = Dense.zeroed(parameters, "center", width, horizon);
        scale = Dense.zeroed(parameters, "scale", width, horizon);
        skip = Dense.zeroed(parameters, "skip", inputs, horizon);
    }

    public Features features() {
        return features;
    }

    public Parameters parameters() {
        return parameters;
    }

    /** Untrained, it repeats the last value. */
    public <T> Output<T> apply(Ops<T> ops, Features.Batch batch) {
        T past = ops.input(batch.past());
        T spectrum = ops.mix(basis.analysis(), ops.clamp(past, -Features.SHARED_LIMIT, Features.SHARED_LIMIT));
        List<T> parts = new ArrayList<>(List.of(past, ops.input(batch.extras())));
        for (Tensor kernel : heat) {
            parts.add(ops.mix(basis.synthesis(), ops.multiply(spectrum, ops.weight(kernel))));
        }
        T inputs = ops.concat(parts);
        T context = blocks.apply(ops, ops.add(enter.apply(ops, inputs), ops.weight(identity)));
        T change = ops.add(center.apply(ops, context), skip.apply(ops, inputs));
        return new Output<>(
                ops.add(change, ops.dense(past, repeatLast, null)),
                ops.clamp(scale.apply(ops, context), -7, 3),
                context);
    }
}
