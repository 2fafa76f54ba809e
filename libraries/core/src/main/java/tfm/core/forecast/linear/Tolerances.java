package tfm.core.forecast.linear;

import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/**
 * How far the deviations from the profile go in ordinary times, as the training frames showed. Past a tolerance an element is
 * {@linkplain Upsets upset}, by degrees, and wholly at twice the tolerance.
 *
 * @param usualChange each value's mean absolute change from one frame to the next, in units
 * @param change of a single change, as a multiple of the usual one
 * @param unrest of the {@linkplain Track#unrest recent changes}, likewise
 * @param level of the {@linkplain Track#reached deviation that two readings have reached}, in units
 * @param usualDistance the mean {@linkplain Track#distance distance} from the profile, in units
 * @param aloof of each value's {@link #aloofness}, since a mountain creek often floods alone and a main river never does
 * @param lowest each value's lowest reading, in units from its level
 */
public record Tolerances(
        float[] usualChange,
        float change,
        float unrest,
        float level,
        float usualDistance,
        float[] aloof,
        float[] lowest) {
    /** Nothing upsets any of so many values. */
    public static Tolerances none(int values) {
        float any = Float.POSITIVE_INFINITY;
        return new Tolerances(
                Tensor.floats(values, i -> 1),
                any,
                any,
                any,
                1,
                Tensor.floats(values, i -> any),
                Tensor.floats(values, i -> -any));
    }

    /** Each value's distance from the profile as a multiple of the median value's. In a flood of the whole basin, no gauge is aloof. */
    public static float[] aloofness(float[] distances, float usualDistance) {
        float common = Math.max(usualDistance, Medians.of(distances.clone(), 1));
        return Tensor.floats(distances.length, i -> distances[i] / common);
    }

    /** 0 up to the tolerance, and 1 from twice that on. */
    static double excess(double size, double tolerance) {
        return Math.max(0, Math.min(1, Math.abs(size) / tolerance - 1));
    }
}
