package tfm.core.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.forecast.StepForecast;
import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/**
 * How surprising a frame is, given the earlier forecasts of it. A value's surprise is its error as a multiple of the one
 * that the forecasts expected. The frame's is that of its k most surprising values over what chance gives so many, for the
 * k that makes this largest. So one sensor far off counts, and so do many that are a little off.
 *
 * @param score from 0 to 1
 * @param suspects the values most to blame, the worst first; none where chance explains them all
 */
public record Anomaly(double score, List<Integer> suspects) {
    /** The score from which a frame is worth a look. */
    public static final double ALARM = 0.5;

    /** The multiple of chance that scores {@link #ALARM}. */
    private static final double ALARMING = 5;

    /** Real errors have heavy tails, so among n sensors the worst is off by chance by about n to this power. */
    private static final double TAIL = 0.25;

    private static final int MOST_SUSPECTS = 5;

    /** No forecast of a count is held to less than this error, or to less than this share of the count. */
    private static final double LEAST_COUNT_ERROR = 0.5;

    private static final double LEAST_COUNT_SHARE = 0.02;

    /**
     * From forecasts by ascending step. Empty if there is none, or the frame has no reading. Counts are also judged by their
     * logarithm, on which a busy station that reads 0 is much further off than one that doubles.
     *
     * @param usualErrors of each value at the first step, or empty; no forecast is held to less than half of that, however sure it was
     */
    public static Optional<Anomaly> of(
            List<StepForecast> stepForecasts, float[] frame, boolean counts, float[] usualErrors) {
        if (stepForecasts.isEmpty()) {
            return Optional.empty();
        }
        double[] surprises = surprises(stepForecasts, frame, value -> counts ? LEAST_COUNT_ERROR : 0, usualErrors);
        if (counts) {
            List<StepForecast> logs = stepForecasts.stream()
                    .map(stepForecast -> new StepForecast(
                            log(stepForecast.point()),
                            Arrays.stream(stepForecast.members())
                                    .map(Anomaly::log)
                                    .toArray(float[][]::new)))
                    .toList();
            float[] point = stepForecasts.get(0).point();
            double[] relative = surprises(
                    logs,
                    log(frame),
                    value -> Math.max(LEAST_COUNT_SHARE, LEAST_COUNT_ERROR / Math.sqrt(1 + point[value])),
                    new float[0]);
            Arrays.setAll(surprises, value -> Math.max(surprises[value], relative[value]));
        }
        double[] ascending = Arrays.stream(surprises)
                .filter(surprise -> !Double.isNaN(surprise))
                .sorted()
                .toArray();
        int known = ascending.length;
        double sum = 0;
        double most = 0;
        for (int k = 1; k <= known; k++) {
            sum += ascending[known - k];
            most = Math.max(most, sum / k / byChance(k, known));
        }
        double likely = byChance(1, known);
        List<Integer> suspects = IntStream.range(0, frame.length)
                .filter(value -> surprises[value] > likely)
                .boxed()
                .sorted(Comparator.comparingDouble(value -> -surprises[value]))
                .limit(MOST_SUSPECTS)
                .toList();
        return known == 0
                ? Optional.empty()
                : Optional.of(new Anomaly(1 / (1 + Math.pow(ALARMING / most, 4)), suspects));
    }

    /** About the mean of the largest k of n errors of a generalized Pareto distribution, whose mean error is 1. */
    private static double byChance(int k, int n) {
        return (Math.pow((double) n / k, TAIL) - 1 + TAIL) / TAIL;
    }

    /**
     * The mean error of all the forecasts, over the least that one of them expected. The newer ones have seen the start of
     * whatever is going on, so they miss by less and have widened their bands. The growth of errors with the step is taken
     * out of both, as the median value has it.
     */
    private static double[] surprises(
            List<StepForecast> stepForecasts, float[] frame, IntToDoubleFunction floor, float[] usualErrors) {
        double[] errors = new double[frame.length];
        double[] least = new double[frame.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        double[] first = expectedErrors(stepForecasts.get(0), floor);
        for (StepForecast stepForecast : stepForecasts) {
            double[] expected = expectedErrors(stepForecast, floor);
            double growth = Medians.upper(
                    IntStream.range(0, frame.length)
                            .mapToDouble(value -> expected[value] / first[value])
                            .filter(ratio -> ratio > 0),
                    1);
            for (int value = 0; value < frame.length; value++) {
                // A baseline that has never seen a value move has no spread, and no opinion on how far it might.
                if (expected[value] > 0) {
                    errors[value] +=
                            Math.abs((double) frame[value] - stepForecast.point()[value])
                                    / growth
                                    / stepForecasts.size();
                    least[value] = Math.min(least[value], expected[value] / growth);
                }
            }
        }
        return IntStream.range(0, frame.length)
                .mapToDouble(value -> Float.isNaN(frame[value])
                        ? Double.NaN
                        : errors[value] / Math.max(least[value], usualErrors.length == 0 ? 0 : usualErrors[value] / 2))
                .toArray();
    }

    private static float[] log(float[] counts) {
        return Tensor.floats(counts.length, value -> Math.log(1 + Math.max(0, counts[value])));
    }

    private static double[] expectedErrors(StepForecast stepForecast, IntToDoubleFunction floor) {
        float[] point = stepForecast.point();
        float[] errors = new float[point.length];
        float share = 1f / stepForecast.members().length;
        for (float[] member : stepForecast.members()) {
            for (int value = 0; value < point.length; value++) {
                errors[value] += share * Math.abs(member[value] - point[value]);
            }
        }
        double[] floored = new double[point.length];
        Arrays.setAll(floored, value -> Math.max(errors[value], floor.applyAsDouble(value)));
        return floored;
    }
}
