package tfm.core.statistics;

import java.util.Arrays;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;

/** The Gaussian with the mean and the covariance of some frames: the simple model that a flow's scores stand beside. */
public final class PlainGaussian {
    private static final int MOST_VALUES = 4_000_000;
    private static final int FEWEST_FRAMES = 64;

    private PlainGaussian() {}

    /** How many frames of so many values are worth handing to {@link #sample}. */
    public static int framesNeeded(int values) {
        return Math.max(FEWEST_FRAMES, Math.min(8192, MOST_VALUES / values));
    }

    /** A sum of the centered frames with normal weights has their covariance, so nothing is factorized. The frames have no gaps. */
    public static float[][] sample(float[][] frames, int count, long seed) {
        int values = frames[0].length;
        float[] mean = Tensor.floats(values, i -> Moments.ofColumn(frames, i).mean());
        double weight = 1 / Math.sqrt(Math.max(1, frames.length - 1));
        float[][] offsets = Matrices.product(
                new Noise(seed).tensor(1, count, frames.length),
                Tensor.of(1, frames.length, values, i -> weight * (frames[i / values][i % values] - mean[i % values])));
        return Arrays.stream(offsets)
                .map(offset -> Tensor.floats(values, i -> mean[i] + offset[i]))
                .toArray(float[][]::new);
    }
}
