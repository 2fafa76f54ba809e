package tfm.learning;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.forecast.encoder.Features;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A batch with what happened after it. The weights are 0 where that is unknown, and add up to 1. */
record EncoderExample(Features.Batch inputs, Tensor future, Tensor weights) {
    /** The importance is that of each element. */
    static EncoderExample of(Features features, List<Origin> origins, Features.Batch inputs, float[] importance) {
        Tensor future = features.future(origins, inputs);
        Tensor weights = new Tensor(future.elements(), future.batch(), future.width());
        double total = 0;
        for (int i = 0; i < future.size(); i++) {
            if (Float.isNaN(future.data()[i])) {
                future.data()[i] = 0;
            } else {
                weights.data()[i] = importance[i / (future.batch() * future.width())];
                total += weights.data()[i];
            }
        }
        double share = total > 0 ? 1 / total : 0;
        return new EncoderExample(inputs, future, weights.map(weight -> weight * share));
    }

    /** Errors count in the user's units, but within limits, so that small elements are learned too. */
    static float[] importance(SignalStream stream, Features features) {
        float[] unit = features.scaling().unit();
        double usual = IntStream.range(0, unit.length)
                .mapToDouble(i -> unit[i])
                .average()
                .orElseThrow();
        return Tensor.floats(
                unit.length,
                i -> stream.definition().scalesRecently() ? 1 : Math.max(0.25, Math.min(4, unit[i] / usual)));
    }

    /** The weighted mean of a function of the index. */
    double mean(IntToDoubleFunction value) {
        return IntStream.range(0, future.size())
                .mapToDouble(i -> weights.data()[i] * value.applyAsDouble(i))
                .sum();
    }

    double error(Tensor center) {
        return mean(i -> Math.abs(center.data()[i] - future.data()[i]));
    }
}
