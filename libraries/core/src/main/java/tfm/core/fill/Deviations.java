package tfm.core.fill;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.history.TimeGrid;
import tfm.core.statistics.Subsample;

/**
 * A series as {@code profile + size · deviation}, each shaped [value][frame]. A time's profile is the mean of the like times before and after it,
 * without itself, and its size is how much the deviations change at those times.
 */
record Deviations(double[][] profile, double[][] size, double[][] deviations) {

    /** The half widths, in frames, over which a profile may be smoothed. The one with the least error is taken. */
    private static final int[] WIDTHS = {0, 1, 3, 6};

    private static final int TRIED_VALUES = 16;

    /** A mean of few like times leans on the coarser one with this weight, and a size on the value's usual size. */
    private static final double PRIOR = 0.1;

    /** From readings with NaN in their gaps, one period apart. */
    static Deviations of(Detrending model, TimeGrid grid, double[][] readings) {
        Profiles profiles = model.profiles();
        int[] phases =
                dense(IntStream.range(0, readings[0].length).mapToLong(frame -> profiles.phase(grid.time(frame))));
        int[] points = dense(IntStream.range(0, readings[0].length)
                .mapToLong(frame -> profiles.phase(grid.time(frame)) / Week.KINDS));
        boolean seasonal =
                !model.stream().definition().requireForecast().knownSeasons().isEmpty();
        Pooling pooling = new Pooling(phases, points, profiles.steadySlots());
        int width = !seasonal
                ? 0
                : Arrays.stream(WIDTHS)
                        .boxed()
                        .min(Comparator.comparingDouble(one ->
                                Subsample.evenly(List.of(readings), TRIED_VALUES).stream()
                                        .mapToDouble(own -> error(own, pooling.mean(own, one, mean(own))))
                                        .sum()))
                        .orElseThrow();
        Deviations all = new Deviations(
                new double[readings.length][], new double[readings.length][], new double[readings.length][]);
        for (int value = 0; value < readings.length; value++) {
            double[] own = readings[value];
            double level = Double.isNaN(mean(own))
                            || !(seasonal || model.stream().definition().scalesRecently())
                    ? model.scaling().level()[value]
                    : mean(own);
            double[] profile = seasonal ? pooling.mean(own, width, level) : each(own.length, frame -> level);
            double[] changes = each(
                    own.length,
                    frame -> frame == 0
                            ? Double.NaN
                            : Math.abs(own[frame] - profile[frame] - own[frame - 1] + profile[frame - 1]));
            double usual = mean(changes) > 0
                    ? mean(changes)
                    : model.scaling().unit()[value] * (Double.isNaN(mean(changes)) ? 0.5 : 1e-3);
            double[] size = seasonal
                    ? Arrays.stream(pooling.mean(changes, 2 * width + 1, usual))
                            .map(one -> one + PRIOR * usual)
                            .toArray()
                    : each(own.length, frame -> usual);
            all.profile[value] = profile;
            all.size[value] = size;
            all.deviations[value] = each(own.length, frame -> (own[frame] - profile[frame]) / size[frame]);
        }
        return all;
    }

    /** For each frame, the number of its phase, and of its phase whatever the kind of day. Frames are pooled within stretches of about so many. */
    private record Pooling(int[] phases, int[] points, long stretch) {

        double[] mean(double[] numbers, int width, double otherwise) {
            double[] sums = new double[numbers.length];
            double[] weights = new double[numbers.length];
            for (int frame = 0; frame < numbers.length; frame++) {
                for (int near = Math.max(0, frame - width);
                        !Double.isNaN(numbers[frame]) && near <= Math.min(numbers.length - 1, frame + width);
                        near++) {
                    double weight = 1 - Math.abs(near - frame) / (width + 1.0);
                    sums[near] += weight * numbers[frame];
                    weights[near] += weight;
                }
            }
            // A stretch without a reading takes the like times of the whole series.
            double[] ever = ofOthers(phases, 1, sums, weights, each(numbers.length, frame -> otherwise));
            long stretches = Math.max(1, numbers.length / stretch);
            return ofOthers(phases, stretches, sums, weights, ofOthers(points, stretches, sums, weights, ever));
        }

        private double[] ofOthers(int[] groups, long stretches, double[] sums, double[] weights, double[] prior) {
            double[] means = new double[sums.length];
            int count = Arrays.stream(groups).max().orElseThrow() + 1;
            for (int part = 0; part < stretches; part++) {
                int from = (int) (part * (long) sums.length / stretches);
                int to = (int) ((part + 1L) * sums.length / stretches);
                double[] groupSums = new double[count];
                double[] groupWeights = new double[count];
                for (int frame = from; frame < to; frame++) {
                    groupSums[groups[frame]] += sums[frame];
                    groupWeights[groups[frame]] += weights[frame];
                }
                for (int frame = from; frame < to; frame++) {
                    means[frame] = (groupSums[groups[frame]] - sums[frame] + PRIOR * prior[frame])
                            / (groupWeights[groups[frame]] - weights[frame] + PRIOR);
                }
            }
            return means;
        }
    }

    static double[] each(int length, IntToDoubleFunction number) {
        double[] numbers = new double[length];
        Arrays.setAll(numbers, number);
        return numbers;
    }

    /** Numbers the distinct keys from 0. */
    private static int[] dense(LongStream keys) {
        Map<Long, Integer> numbers = new HashMap<>();
        return keys.mapToInt(key -> numbers.computeIfAbsent(key, absent -> numbers.size()))
                .toArray();
    }

    private static double error(double[] readings, double[] profile) {
        return IntStream.range(0, readings.length)
                .mapToDouble(frame -> Math.abs(readings[frame] - profile[frame]))
                .filter(Double::isFinite)
                .sum();
    }

    private static double mean(double[] numbers) {
        return Arrays.stream(numbers).filter(Double::isFinite).average().orElse(Double.NaN);
    }
}
