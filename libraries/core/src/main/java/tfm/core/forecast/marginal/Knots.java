package tfm.core.forecast.marginal;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;
import tfm.core.tensor.Tensor;

/**
 * A quantile function Q, given by nine ascending quantiles. Between them, and beyond the outer ones, it is straight in
 * the normal score z = Φ⁻¹(level). The quantiles lie side by side in an array, from some index on.
 */
public final class Knots {
    public static final int COUNT = 9;
    public static final int MEDIAN = 4;

    private static final double[] LEVELS = {0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99};
    private static final float[] SCORES = Tensor.floats(COUNT, knot -> normalScore(LEVELS[knot]));
    private static final float[] SLOPES = Tensor.floats(COUNT - 1, knot -> 1 / (SCORES[knot + 1] - SCORES[knot]));

    private Knots() {}

    public static double level(int knot) {
        return LEVELS[knot];
    }

    public static List<Double> levels() {
        return Arrays.stream(LEVELS).boxed().toList();
    }

    public static float score(int knot) {
        return SCORES[knot];
    }

    /** The knot of a Laplace distribution whose mean error is 1. */
    public static double laplace(int knot) {
        return Math.signum(knot - MEDIAN) * -Math.log(2 * Math.min(LEVELS[knot], 1 - LEVELS[knot]));
    }

    /** Φ⁻¹. */
    public static double normalScore(double level) {
        return -Math.sqrt(2) * InverseErfc.value(2 * level);
    }

    /** Φ. */
    public static double normalLevel(double score) {
        return Erfc.value(-score / Math.sqrt(2)) / 2;
    }

    /** Q(z). */
    public static float value(float[] knots, int at, float score) {
        int below = below(score);
        return knots[at + below]
                + (score - SCORES[below]) * SLOPES[below] * (knots[at + below + 1] - knots[at + below]);
    }

    /** Q(z) of many, whose quantiles are given as [knot][value]. */
    public static float[] values(float[][] knots, float score) {
        int below = below(score);
        float share = (score - SCORES[below]) * SLOPES[below];
        float[] low = knots[below];
        float[] high = knots[below + 1];
        float[] values = new float[low.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = low[i] + share * (high[i] - low[i]);
        }
        return values;
    }

    /** The first knot of the piece that a score lies in. */
    private static int below(float score) {
        int below = 0;
        for (int knot = 1; knot < COUNT - 1; knot++) {
            // The sign bit, since a branch on a random score is mispredicted half the time.
            below += Float.floatToRawIntBits(SCORES[knot] - score) >>> 31;
        }
        return below;
    }

    /** The z of a value. */
    public static float score(float[] knots, int at, float value) {
        int below = 0;
        for (int knot = 1; knot < COUNT - 1; knot++) {
            below += Float.floatToRawIntBits(knots[at + knot] - value) >>> 31;
        }
        return SCORES[below]
                + (value - knots[at + below])
                        / SLOPES[below]
                        / Math.max(Float.MIN_NORMAL, knots[at + below + 1] - knots[at + below]);
    }

    /** The mean absolute error that a normal distribution has with the same 15% and 85% quantiles, where none lies below the least. */
    public static float spread(float[] knots, int at, float least) {
        return (Math.max(least, knots[at + MEDIAN + 2]) - Math.max(least, knots[at + MEDIAN - 2])) / 2.6f;
    }

    /** Widens the distribution about its median, or about the threshold if that is higher, so that the share below it stays. */
    public static void stretch(float[] knots, int at, float factor, float threshold) {
        float pivot = Math.max(threshold, knots[at + MEDIAN]);
        for (int knot = at; knot < at + COUNT; knot++) {
            knots[knot] = pivot + factor * (knots[knot] - pivot);
        }
    }
}
