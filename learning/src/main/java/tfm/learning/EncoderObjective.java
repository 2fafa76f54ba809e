package tfm.learning;

import ai.djl.ndarray.NDArray;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import tfm.core.Ahead;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.Features;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** The absolute error of the center, and the Laplace likelihood of that error under the scale. */
final class EncoderObjective implements Objective {
    private static final double SCALE_WEIGHT = 0.05;

    private final SignalStream stream;
    private final Encoder encoder;
    private final Optimization optimization;
    private final Iterator<EncoderExample> training;
    private final List<EncoderExample> validation;

    /** Training starts from this encoder. */
    EncoderObjective(SignalStream stream, Encoder encoder, Batches batches) {
        this.stream = stream;
        this.encoder = encoder;
        optimization = Optimization.forForecasts(batches.stepsInAnEpoch());
        Features features = encoder.features();
        float[] importance = EncoderExample.importance(stream, features);
        training = batches.ahead((origins, random) ->
                EncoderExample.of(features, origins, features.upsetAt(origins, random), importance));
        validation = batches.validation().stream()
                .map(origins -> EncoderExample.of(features, origins, features.at(origins), importance))
                .toList();
    }

    Encoder encoder(Parameters parameters) {
        return new Encoder(stream, encoder.features(), parameters);
    }

    @Override
    public Parameters start() {
        return encoder.parameters();
    }

    @Override
    public Optimization optimization() {
        return optimization;
    }

    @Override
    public NDArray loss(DjlOps ops) {
        EncoderExample example = training.next();
        Encoder.Output<NDArray> output = encoder.apply(ops, example.inputs());
        NDArray error = output.center().sub(ops.input(example.future())).abs();
        NDArray surprise =
                output.logScale().neg().exp().mul(error.stopGradient()).add(output.logScale());
        return error.add(surprise.mul(SCALE_WEIGHT))
                .mul(ops.input(example.weights()))
                .sum();
    }

    @Override
    public double validate(Parameters parameters) {
        return mean(
                encoder(parameters),
                (example, output) -> example.mean(i -> {
                    double error = Math.abs(
                            output.center().data()[i] - example.future().data()[i]);
                    double logScale = output.logScale().data()[i];
                    return error + SCALE_WEIGHT * (error * Math.exp(-logScale) + logScale);
                }));
    }

    /** Of the center alone, on the validation batches. */
    double error(Encoder candidate) {
        return mean(candidate, (example, output) -> example.error(output.center()));
    }

    private double mean(Encoder candidate, ToDoubleBiFunction<EncoderExample, Encoder.Output<Tensor>> score) {
        List<Double> scores = Ahead.of(stream.values(), validation.size(), i -> {
                    try (ArrayOps ops = ArrayOps.open()) {
                        return score.applyAsDouble(
                                validation.get(i),
                                candidate.apply(ops, validation.get(i).inputs()));
                    }
                })
                .toList();
        return scores.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }
}
