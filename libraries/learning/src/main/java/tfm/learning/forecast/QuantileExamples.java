package tfm.learning.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.quantile.Features;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.Origin;
import tfm.core.statistics.Subsample;
import tfm.core.tensor.Tensor;

/** Makes the network's examples. Each has a sample of the values and steps of some origins, so its size does not grow with the domain. */
final class QuantileExamples {
    /** How many values of its origins a training step sees. */
    static final int ROWS = 1360;

    private static final int CELLS = 8192;

    /** About how many values get a linear forecast for each step, at most. */
    private static final int FORECAST_VALUES = 10_000;

    /** A job holds all of its examples at once. */
    private static final int MOST_EXAMPLES = 40;

    /** Stands for no bound. */
    private static final float FAR = 1e6f;

    private final ScaledFit scaled;
    private final QuantileModel model;
    private final StreamDefinition definition;
    private final int valuesEach;
    private final int stepsEach;

    /**
     * Each tensor is shaped [row, step, 1], and is relative to the median that the network starts from.
     *
     * @param truth a count lies at random among the latent values that round to it; at a bound it is that bound's threshold
     * @param floor below which a quantile stands for the lower bound
     * @param ceiling above which it stands for the upper one
     * @param weights 0 where the truth is unknown; they add up to about 1 over the spread
     * @param spread of the distribution that the network starts from
     */
    record Example(Features.Batch inputs, Tensor truth, Tensor floor, Tensor ceiling, Tensor weights, Tensor spread) {}

    QuantileExamples(ScaledFit scaled) {
        this.scaled = scaled;
        model = scaled.linear().model();
        int origins = scaled.batches().size();
        definition = model.stream().definition();
        valuesEach = Math.min(model.stream().values(), 1 + (ROWS - 1) / origins);
        stepsEach = Math.min(definition.requireForecast().horizon(), Math.max(1, CELLS / origins / valuesEach));
    }

    /** How many readings an origin contributes. */
    int cellsEach() {
        return valuesEach * stepsEach;
    }

    Example forValidation(List<Origin> origins, RandomGenerator random) {
        return of(origins, 1, random, false).get(0);
    }

    /**
     * One example, or several on a large domain. There the linear forecast of an origin costs far more than a step, so it serves several steps, each with
     * other values.
     */
    List<Example> forTraining(List<Origin> origins, RandomGenerator random) {
        int count = Math.min(MOST_EXAMPLES, origins.size() * model.stream().values() / FORECAST_VALUES);
        return of(origins, Math.max(1, count), random, true);
    }

    private List<Example> of(List<Origin> origins, int count, RandomGenerator random, boolean augmented) {
        List<Example> examples = new ArrayList<>();
        for (int item = 0; item < origins.size(); item++) {
            Origin origin = origins.get(item);
            List<int[]> samples = Stream.generate(() ->
                            Subsample.stratified(valuesEach, model.stream().values(), random))
                    .limit(count)
                    .toList();
            LinearForecast forecast = model.with(scaled.linear().driftFor(origin))
                    .linear()
                    .at(
                            augmented
                                    ? scaled.batches()
                                            .augmentation()
                                            .apply(origin, model.linear().detrending(), random)
                                    : origin,
                            Subsample.stratified(
                                    stepsEach, definition.requireForecast().horizon(), random));
            Marginals start = model.start().of(forecast);
            Features.OfOrigin features = model.features().of(forecast, start);
            while (examples.size() < count) {
                examples.add(empty(features.batch(origins.size() * valuesEach)));
            }
            for (int index = 0; index < count; index++) {
                features.write(samples.get(index), examples.get(index).inputs, item * valuesEach);
                writeTargets(
                        examples.get(index), item * valuesEach, samples.get(index), forecast.context(), start, random);
            }
        }
        return examples.stream().map(QuantileExamples::normalized).toList();
    }

    private void writeTargets(
            Example example, int firstRow, int[] values, Context context, Marginals start, RandomGenerator random) {
        for (int index = 0; index < stepsEach; index++) {
            float[] frame = context.origin().future(start.steps()[index]);
            for (int row = 0; frame != null && row < values.length; row++) {
                int value = values[row];
                int at = start.knots().offset(value, index);
                int cell = example.truth.offset(firstRow + row, index);
                float reading = frame[value];
                if (Float.isNaN(reading) || context.closed()[value] > 0) {
                    continue;
                }
                float median = start.knots().data()[at + Knots.MEDIAN];
                float floor = Math.max(-FAR, start.floor(value) - median);
                float ceiling = Math.min(FAR, start.ceiling(value) - median);
                float latent = start.kind().latent(reading, random);
                float stretch = context.upsets().stretch()[value];
                float truth = Math.max(
                        -Detrending.WILD * stretch,
                        Math.min(Detrending.WILD * stretch, start.scaling().standardize(value, latent) - median));
                example.truth.data()[cell] = reading <= start.kind().lowest()
                        ? floor
                        : reading >= start.kind().highest() ? ceiling : Math.max(floor, Math.min(ceiling, truth));
                example.floor.data()[cell] = floor;
                example.ceiling.data()[cell] = ceiling;
                // On a smooth signal a gap makes errors many times larger, and the few gaps would outweigh all else.
                example.weights.data()[cell] = model.linear().drift().weights()[value]
                        * (float) scaled.importance(value, start.scaling().restore(value, median))
                        * (1 - context.upsets().unprecedented()[value])
                        / Math.max(
                                1,
                                stretch
                                        / model.linear()
                                                .detrending()
                                                .tolerances()
                                                .unrest())
                        / (context.missing()[value] > 0 ? model.start().gapFactor() : 1);
                example.spread.data()[cell] = Knots.spread(start.knots().data(), at, Float.NEGATIVE_INFINITY);
            }
        }
    }

    private static Example normalized(Example example) {
        float[] weights = example.weights.data();
        double total = IntStream.range(0, weights.length)
                .mapToDouble(cell -> weights[cell] * example.spread.data()[cell])
                .sum();
        for (int cell = 0; total > 0 && cell < weights.length; cell++) {
            weights[cell] /= (float) total;
        }
        return example;
    }

    private static Example empty(Features.Batch inputs) {
        Supplier<Tensor> cells =
                () -> new Tensor(inputs.step().elements(), inputs.step().batch(), 1);
        return new Example(inputs, cells.get(), cells.get(), cells.get(), cells.get(), cells.get());
    }
}
