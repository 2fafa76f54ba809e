package tfm.learning.forecast.linear;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tfm.core.domain.GapFiller;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.quantile.CountTable;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.tensor.Tensor;

/** Measures the errors of the linear forecast, at origins that it was not fitted on. */
final class LinearQuantilesFit {

    /** In units. A stream that never moves still gets a spread, so that its first move has a score. */
    private static final double LEAST_SCALE = 1e-4;

    /** A value's scale is drawn toward the others' as if it had had theirs at so many more independent origins. */
    private static final double DOUBT = 4;

    private static final float[] NORMAL =
            Tensor.floats(Knots.COUNT, knot -> Math.sqrt(Math.PI / 2) * Knots.score(knot));

    private final Origins origins;
    private final int horizon;
    private final int values;
    private final AutoregressionFit shared;
    private final List<Outcome> outcomes;

    /** One origin, each array as [step · value]: the linear forecast or a count's rate, what happened, and its distance from the profile. */
    private record Outcome(float[] expected, float[] truth, double profileError) {}

    /** Given the drift for the origin with an index. */
    LinearQuantilesFit(
            Detrending detrending, Origins origins, IntFunction<LinearDrift> drift, AutoregressionFit shared) {
        this.shared = shared;
        this.origins = origins;
        horizon = origins.horizon();
        values = origins.stream().values();
        int[] steps = IntStream.range(0, horizon).toArray();
        outcomes = origins.map(
                origins.sample(Effort.MEASURE.origins((long) values * horizon)),
                index -> outcome(
                        drift.apply(index)
                                .forecast(
                                        origins.stream(),
                                        detrending.at(origins.all().get(index)),
                                        steps),
                        detrending));
    }

    LinearQuantiles fit() {
        float[] expected = joined(Outcome::expected);
        float[] truth = joined(Outcome::truth);
        if (origins.stream().definition().kind().counts() && GapFiller.gaps(truth).length < truth.length) {
            CountTable table = CountTableFit.of(expected, truth);
            float[] knots = new float[Knots.COUNT];
            // Rare counts say little of the spread, so each error and each spread gets one more count.
            float[] errors = Tensor.floats(truth.length, i -> {
                table.write(expected[i], knots, 0);
                return (Math.abs(truth[i] - Math.max(0, knots[Knots.MEDIAN])) + 1) / (Knots.spread(knots, 0, 0) + 1);
            });
            float[] stepScale = stepScale(errors);
            double mean = IntStream.range(0, horizon)
                    .mapToDouble(step -> stepScale[step])
                    .average()
                    .orElseThrow();
            return new LinearQuantiles(
                    NORMAL,
                    table,
                    Tensor.floats(horizon, step -> stepScale[step] / mean),
                    valueScale(errors, stepScale),
                    1,
                    1);
        }
        float[] errors = Tensor.floats(truth.length, i -> truth[i] - expected[i]);
        float[] stepScale = stepScale(errors);
        float[] valueScale = valueScale(errors, stepScale);
        double[] sorted = IntStream.range(0, errors.length)
                .mapToDouble(i -> errors[i] / stepScale[i / values % horizon] / valueScale[i % values])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        // Few errors say little of a shape, and equal ones would leave no distance between the knots.
        double trust = Math.min(0.98, 1 - 10 * origins.minimumImprovement());
        float[] shape = Tensor.floats(
                Knots.COUNT,
                knot -> sorted.length == 0 || trust < 0
                        ? NORMAL[knot]
                        : trust * sorted[(int) (Knots.level(knot) * sorted.length)] + (1 - trust) * NORMAL[knot]);
        double silent = outcomes.stream()
                .mapToDouble(Outcome::profileError)
                .filter(Double::isFinite)
                .average()
                .orElse(1);
        return new LinearQuantiles(shape, null, stepScale, valueScale, shared.gapFactor(), (float) silent);
    }

    /** Silent values are left out, and so are those that the gap factor or their own stretch covers. */
    private Outcome outcome(LinearForecast linear, Detrending detrending) {
        Context context = linear.context();
        boolean counts = detrending.stream().definition().kind().counts();
        float[] expected = new float[horizon * values];
        float[] truth = new float[horizon * values];
        DoubleSummaryStatistics profileErrors = new DoubleSummaryStatistics();
        for (int step = 0; step < horizon; step++) {
            System.arraycopy(
                    counts ? CountTable.rates(linear, step) : linear.expected(step),
                    0,
                    expected,
                    step * values,
                    values);
            double[] outcome = context.outcome(step);
            float[] profile = context.profile(step);
            float[] size = context.size(step);
            for (int i = 0; i < values; i++) {
                float reading = (float) (size[i] * outcome[i] + context.shift()[i] + profile[i]);
                boolean skipped = context.missing()[i] == 1
                        || shared.isMuchWorse(context, i)
                        || context.upsets().stretch()[i] != 1;
                truth[step * values + i] =
                        skipped ? Float.NaN : counts ? context.scaling().restore(i, reading) : reading;
                if (!Float.isNaN(reading)) {
                    profileErrors.accept(Math.abs(reading - profile[i]));
                }
            }
        }
        return new Outcome(expected, truth, profileErrors.getCount() == 0 ? Double.NaN : profileErrors.getAverage());
    }

    private float[] stepScale(float[] errors) {
        double[] means = means(errors.length, horizon, i -> i / values % horizon, i -> Math.abs(errors[i]));
        return Tensor.floats(horizon, step -> Double.isNaN(means[step]) ? 1 : Math.max(LEAST_SCALE, means[step]));
    }

    private float[] valueScale(float[] errors, float[] stepScale) {
        double[] means = means(
                errors.length, values, i -> i % values, i -> Math.abs(errors[i]) / stepScale[i / values % horizon]);
        double independent = Math.min(outcomes.size(), Luck.independent(origins.usable().length, horizon));
        return Tensor.floats(
                values,
                value -> Double.isNaN(means[value]) ? 1 : (independent * means[value] + DOUBT) / (independent + DOUBT));
    }

    /** Of the numbers that are not NaN, for each group. */
    private static double[] means(int length, int groups, IntUnaryOperator group, IntToDoubleFunction number) {
        double[] sums = new double[groups];
        int[] counts = new int[groups];
        for (int i = 0; i < length; i++) {
            double one = number.applyAsDouble(i);
            if (!Double.isNaN(one)) {
                sums[group.applyAsInt(i)] += one;
                counts[group.applyAsInt(i)]++;
            }
        }
        Arrays.setAll(sums, k -> sums[k] / counts[k]);
        return sums;
    }

    private float[] joined(Function<Outcome, float[]> part) {
        FloatBuffer all = FloatBuffer.allocate(outcomes.size() * horizon * values);
        outcomes.forEach(outcome -> all.put(part.apply(outcome)));
        return all.array();
    }
}
