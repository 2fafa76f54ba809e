package tfm.learning.forecast.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.quantile.CountTable;
import tfm.core.tensor.Tensor;

/** Sorts counts into bins by their expected rate, and takes each bin's quantiles. */
final class CountTableFit {
    /** A bin's highest rate is this many times its lowest, unless it needs more counts. */
    private static final double BIN_RATIO = 1.5;

    private static final int FEWEST_IN_A_BIN = 300;

    /** Counts for a unit of the normal score, where a bin has only one count. A rare event's Poisson distribution has about this. */
    private static final double USUAL_SLOPE = 1.2;

    private CountTableFit() {}

    /** From each count's rate. A count that is NaN is left out. */
    static CountTable of(float[] rates, float[] counts) {
        // A positive float's bits sort as it does, so one array of longs sorts the pairs.
        int[] order = IntStream.range(0, rates.length)
                .filter(i -> !Float.isNaN(counts[i]))
                .mapToLong(i -> (long) Float.floatToIntBits(rates[i]) << Integer.SIZE | i)
                .sorted()
                .mapToInt(pair -> (int) pair)
                .toArray();
        List<Double> means = new ArrayList<>();
        List<float[]> knots = new ArrayList<>();
        for (int from = 0, to; from < order.length; from = to) {
            to = Math.min(order.length, from + FEWEST_IN_A_BIN);
            while (to < order.length
                    && (rates[order[to]] < BIN_RATIO * rates[order[from]]
                            || rates[order[to]] == rates[order[to - 1]]
                            || order.length - to < FEWEST_IN_A_BIN)) {
                to++;
            }
            double mean = Arrays.stream(order, from, to)
                    .mapToDouble(i -> rates[i])
                    .average()
                    .orElseThrow();
            means.add(mean);
            knots.add(knots(Arrays.stream(order, from, to)
                    .mapToDouble(i -> Math.rint(rates[i] > CountTable.DENSE ? counts[i] * mean / rates[i] : counts[i]))
                    .sorted()
                    .toArray()));
        }
        return new CountTable(
                Tensor.floats(means.size(), means::get),
                Tensor.of(knots.size(), 1, Knots.COUNT, i -> knots.get(i / Knots.COUNT)[i % Knots.COUNT]));
    }

    /** A latent value rounds to at most k with the share F(k), so its quantile function passes through (Φ⁻¹(F(k)), k + ½). */
    private static float[] knots(double[] sorted) {
        int[] ends = IntStream.range(0, sorted.length)
                .filter(i -> i == sorted.length - 1 || sorted[i] < sorted[i + 1])
                .toArray();
        double[] scores = Arrays.stream(ends)
                .mapToDouble(end -> Knots.normalScore((end + 1) / (sorted.length + 0.5)))
                .toArray();
        return Tensor.floats(Knots.COUNT, knot -> {
            int below = 0;
            while (below < ends.length - 2 && scores[below + 1] < Knots.score(knot)) {
                below++;
            }
            double usual = sorted[0] == 0 ? USUAL_SLOPE : 1 / (2 * scores[0]);
            double slope = ends.length == 1
                    ? usual
                    : (sorted[ends[below + 1]] - sorted[ends[below]]) / (scores[below + 1] - scores[below]);
            return sorted[ends[below]] + 0.5 + slope * (Knots.score(knot) - scores[below]);
        });
    }
}
