package tfm.learning;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Encoder;
import tfm.core.forecast.Features;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** The absolute error of the center, and the Laplace likelihood of that error under the scale. */
final class EncoderObjective implements Objective {
    /** The share of elements whose context is hidden in training, so that outages are nothing new. */
    private static final double SILENCED = 0.02;

    private static final double SCALE_WEIGHT = 0.05;

    private final SignalStream stream;
    private final Encoder encoder;
    private final Batches batches;
    private final double[] importance;
    private final List<Example> validation;

    /** The weights are 0 where the future is unknown, and add up to 1. */
    private record Example(Features.Batch inputs, Tensor future, Tensor weights) {}

    EncoderObjective(SignalStream stream, Features features, Batches batches) {
        this.stream = stream;
        this.batches = batches;
        encoder = new Encoder(
                stream, features, Parameters.initial(batches.random().nextLong()));
        // Errors count in the user's units, but within limits, so that small elements are learned too.
        float[] unit = features.scaling().unit();
        double usual = IntStream.range(0, unit.length)
                .mapToDouble(i -> unit[i])
                .average()
                .orElseThrow();
        boolean recent = stream.definition().scaling() == StreamDefinition.ScalingSource.RECENT;
        importance = IntStream.range(0, unit.length)
                .mapToDouble(i -> recent ? 1 : Math.max(0.25, Math.min(4, unit[i] / usual)))
                .toArray();
        validation = batches.validation().stream()
                .map(origins -> example(origins, features.at(origins)))
                .toList();
    }

    @Override
    public Parameters start() {
        return encoder.parameters();
    }

    @Override
    public NDArray loss(DjlOps ops) {
        List<Origin> origins = batches.nextTraining();
        Example example = example(
                origins, encoder.features().at(origins, () -> batches.random().nextDouble() < SILENCED));
        Encoder.Output<NDArray> output = encoder.apply(ops, example.inputs);
        NDArray error = output.center().sub(ops.input(example.future)).abs();
        NDArray surprise =
                output.logScale().neg().exp().mul(error.stopGradient()).add(output.logScale());
        return error.add(surprise.mul(SCALE_WEIGHT))
                .mul(ops.input(example.weights))
                .sum();
    }

    @Override
    public double validate(Parameters parameters) {
        Encoder candidate = new Encoder(stream, encoder.features(), parameters);
        double total = 0;
        for (Example example : validation) {
            try (ArrayOps ops = ArrayOps.open()) {
                float[] center = candidate.apply(ops, example.inputs).center().data();
                for (int i = 0; i < example.future.size(); i++) {
                    total += example.weights.data()[i]
                            * Math.abs(center[i] - example.future.data()[i]);
                }
            }
        }
        return total / validation.size();
    }

    private Example example(List<Origin> origins, Features.Batch inputs) {
        Tensor future = encoder.features().future(origins, inputs);
        Tensor weights = new Tensor(future.elements(), future.batch(), future.width());
        double total = 0;
        for (int i = 0; i < future.size(); i++) {
            if (Float.isNaN(future.data()[i])) {
                future.data()[i] = 0;
            } else {
                weights.data()[i] = (float) importance[i / (future.batch() * future.width())];
                total += weights.data()[i];
            }
        }
        double share = total > 0 ? 1 / total : 0;
        return new Example(inputs, future, weights.map(weight -> weight * share));
    }
}
