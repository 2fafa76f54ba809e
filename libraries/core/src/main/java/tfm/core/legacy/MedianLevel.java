package tfm.core.legacy;

import tfm.core.forecast.linear.Level;
import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/** Format 2 follows the context's median from about three units off the profile, and wholly from twice that on. */
final class MedianLevel implements Level {
    @Override
    public double shift(double[][] deviations, int value) {
        double least = 2 + 3 / Math.sqrt(deviations.length);
        boolean far = false;
        for (double[] frame : deviations) {
            far |= Math.abs(frame[value]) > least;
        }
        float median = far ? Medians.of(Tensor.floats(deviations.length, lag -> deviations[lag][value]), 1) : 0;
        return median * Math.max(0, Math.min(1, Math.abs(median) / least - 1));
    }
}
