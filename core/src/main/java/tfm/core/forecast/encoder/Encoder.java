package tfm.core.forecast.encoder;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import tfm.core.definition.Task;
import tfm.core.forecast.Expectation;
import tfm.core.forecast.RecentErrors;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/** One small network shared by all elements. From its features, each gets a center, a scale and a context vector. */
public final class Encoder implements RecentErrors.Source {
    /** The times τ of the heat kernels exp(−τL) through which an element sees near and far neighbors. */
    private static final double[] HEAT_TIMES = {1, 8};

    private static final int BLOCKS = 3;

    private final SignalStream stream;
    private final Features features;
    private final Parameters parameters;
    private final List<Tensor> heat;
    private final Tensor identity;
    private final Dense enter;
    private final Dense shared;
    private final ResidualBlocks blocks;
    private final Dense center;
    private final Dense scale;
    private final Dense skip;

    /**
     * In the units of the features, shaped [element, origin, step]; the context is as wide as the network.
     *
     * @param <T> the back end's tensor type
     */
    public record Output<T>(T center, T logScale, T context) {}

    public Encoder(SignalStream stream, Features features, Parameters parameters) {
        this.stream = stream;
        this.features = features;
        this.parameters = parameters;
        int told = features.toldWidth();
        int horizon = stream.definition().requireForecast().horizon();
        int width = stream.recipe(Task.FORECAST).width();
        int inputs = (1 + HEAT_TIMES.length) * told + features.ownWidth();
        double[] eigenvalues = stream.eigenvalues();
        heat = Arrays.stream(HEAT_TIMES)
                .mapToObj(tau -> Tensor.of(eigenvalues.length, 1, told, i -> Math.exp(-tau * eigenvalues[i / told])))
                .toList();
        identity = parameters.get("identity", stream.values(), 1, width, 0.17);
        enter = Dense.of(parameters, "enter", inputs, width);
        shared = Dense.of(parameters, "shared", features.sharedWidth(), width);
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

    /** With the same scale and context, but the trivial forecast as its center. */
    public Encoder guessing() {
        Set<Tensor> heads = Set.of(center.matrix(), center.bias(), skip.matrix(), skip.bias());
        Map<String, Tensor> tensors = new LinkedHashMap<>(parameters.tensors());
        tensors.replaceAll((name, tensor) -> heads.contains(tensor) ? tensor.map(weight -> 0) : tensor);
        return new Encoder(stream, features, Parameters.of(tensors));
    }

    /** Untrained, its center is the trivial forecast. */
    public <T> Output<T> apply(Ops<T> ops, Features.Batch batch) {
        T told = ops.input(batch.told());
        T spectrum = ops.mix(stream.basis().analysis(), ops.clamp(told, -Features.SHARED_LIMIT, Features.SHARED_LIMIT));
        T heard = heat.stream()
                .map(kernel -> ops.mix(stream.basis().synthesis(), ops.multiply(spectrum, ops.weight(kernel))))
                .reduce(ops::concat)
                .orElseThrow();
        T inputs = ops.concat(ops.concat(told, ops.input(batch.own())), heard);
        T hidden = ops.addTo(enter.apply(ops, inputs), ops.weight(identity));
        T context = blocks.apply(ops, ops.addTo(hidden, shared.apply(ops, ops.input(batch.shared()))));
        T change = ops.add(center.apply(ops, context), skip.apply(ops, inputs));
        return new Output<>(
                ops.add(change, ops.input(batch.guess())), ops.clamp(scale.apply(ops, context), -7, 4), context);
    }

    @Override
    public Expectation expect(Origin origin, long slots) {
        try (ArrayOps ops = ArrayOps.open()) {
            return sketch(ops, origin).expectation();
        }
    }

    /** One origin's forecast before any member is drawn. Its context is valid until {@code ops} is closed. */
    Sketch sketch(ArrayOps ops, Origin origin) {
        Features.Batch batch = features.at(List.of(origin));
        Scaling local = batch.scalings().get(0);
        Output<Tensor> output = apply(ops, batch);
        int horizon = output.center().width();
        Sketch sketch =
                new Sketch(new float[horizon][stream.values()], new float[horizon][stream.values()], output.context());
        for (int step = 0; step < horizon; step++) {
            for (int element = 0; element < stream.values(); element++) {
                sketch.point[step][element] =
                        local.restore(element, output.center().get(element, 0, step));
                sketch.scale[step][element] = local.unit()[element]
                        * (float) Math.exp(output.logScale().get(element, 0, step));
            }
        }
        return sketch;
    }

    /** In the user's units, as [step][value]. The scale is the absolute error to expect. */
    record Sketch(float[][] point, float[][] scale, Tensor context) {
        Expectation expectation() {
            return new Expectation(IntStream.range(0, point.length).toArray(), point, scale);
        }
    }
}
