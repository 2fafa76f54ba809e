package tfm.core.legacy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.Task;
import tfm.core.forecast.calibration.PointForecast;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.history.Origin;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.network.ResidualBlocks;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** One small network shared by all elements. From its features, each gets a center, a scale and a context vector. */
final class Encoder implements RecentErrors.Source {
    /** The times τ of the heat kernels exp(−τL) through which an element sees near and far neighbors. */
    private static final double[] HEAT_TIMES = {1, 8};

    private static final int BLOCKS = 3;

    private final SignalStream stream;
    private final Features features;
    private final List<Tensor> heat;
    private final Tensor identity;
    private final Dense enter;
    private final Dense shared;
    private final ResidualBlocks blocks;
    private final Dense center;
    private final Dense scale;
    private final Dense skip;

    /** The context is as wide as the network, and valid until its {@code ops} are closed. */
    record Output(PointForecast expectation, Tensor context) {}

    Encoder(SignalStream stream, Features features, Parameters parameters) {
        this.stream = stream;
        this.features = features;
        int neighborFeatures = features.neighborWidth();
        int horizon = stream.definition().requireForecast().horizon();
        int width = stream.recipe(Task.FORECAST).width();
        int inputs = (1 + HEAT_TIMES.length) * neighborFeatures + features.ownWidth();
        double[] eigenvalues = stream.eigenvalues();
        heat = Arrays.stream(HEAT_TIMES)
                .mapToObj(tau -> Tensor.of(
                        eigenvalues.length,
                        1,
                        neighborFeatures,
                        i -> Math.exp(-tau * eigenvalues[i / neighborFeatures])))
                .toList();
        identity = parameters.get("identity", stream.values(), 1, width, 0.17);
        enter = Dense.of(parameters, "enter", inputs, width);
        shared = Dense.of(parameters, "shared", features.sharedWidth(), width);
        blocks = new ResidualBlocks(parameters, "block", BLOCKS, 2, width);
        center = Dense.zeroed(parameters, "center", width, horizon);
        scale = Dense.zeroed(parameters, "scale", width, horizon);
        skip = Dense.zeroed(parameters, "skip", inputs, horizon);
    }

    @Override
    public PointForecast expect(Origin origin, long slots) {
        try (ArrayOps ops = ArrayOps.open()) {
            return apply(ops, origin).expectation();
        }
    }

    Output apply(ArrayOps ops, Origin origin) {
        Features.Batch batch = features.at(origin);
        Tensor spectrum = ops.mix(
                stream.basis().analysis(),
                ops.clamp(batch.neighborFeatures(), -Features.SHARED_LIMIT, Features.SHARED_LIMIT));
        Tensor smoothed = heat.stream()
                .map(kernel -> ops.mix(stream.basis().synthesis(), ops.multiply(spectrum, kernel)))
                .reduce(ops::concat)
                .orElseThrow();
        Tensor inputs = ops.concat(ops.concat(batch.neighborFeatures(), batch.own()), smoothed);
        Tensor hidden = ops.addTo(enter.apply(ops, inputs), identity);
        Tensor context = blocks.apply(ops, ops.addTo(hidden, shared.apply(ops, batch.shared())));
        Tensor centers = ops.add(ops.add(center.apply(ops, context), skip.apply(ops, inputs)), batch.guess());
        Tensor logScales = ops.clamp(scale.apply(ops, context), -7, 4);
        float[][] point = new float[centers.width()][stream.values()];
        float[][] scales = new float[centers.width()][stream.values()];
        for (int step = 0; step < point.length; step++) {
            for (int element = 0; element < stream.values(); element++) {
                point[step][element] = batch.scaling().restore(element, centers.get(element, 0, step));
                scales[step][element] =
                        batch.scaling().unit()[element] * (float) Math.exp(logScales.get(element, 0, step));
            }
        }
        return new Output(
                new PointForecast(
                        IntStream.range(0, point.length).toArray(), point, scales, new float[stream.values()]),
                context);
    }
}
