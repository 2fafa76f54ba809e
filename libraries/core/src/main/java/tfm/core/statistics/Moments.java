package tfm.core.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The mean and the spread of some values. Both are NaN if there are none.
 *
 * @param squares the sum of the squared distances from the mean
 */
public record Moments(int count, double mean, double squares) {
    public static Moments of(DoubleStream values) {
        double[] all = values.toArray();
        double mean = Arrays.stream(all).average().orElse(Double.NaN);
        return new Moments(
                all.length,
                mean,
                Arrays.stream(all).map(value -> (value - mean) * (value - mean)).sum());
    }

    public static Moments ofColumn(float[][] rows, int column) {
        return of(Arrays.stream(rows).mapToDouble(row -> row[column]));
    }

    /** A column of frames, centered and of length 1, so that the product of two is their correlation. Gaps are 0, and so is all of a constant. */
    public static double[] unitColumn(List<float[]> frames, int column) {
        Moments read = of(frames.stream().mapToDouble(frame -> frame[column]).filter(Double::isFinite));
        double length = Math.sqrt(read.squares);
        return frames.stream()
                .mapToDouble(
                        frame -> length > 0 && Float.isFinite(frame[column]) ? (frame[column] - read.mean) / length : 0)
                .toArray();
    }

    /** Divided by n. */
    public double variance() {
        return squares / count;
    }

    public double deviation() {
        return Math.sqrt(variance());
    }

    /** From the variance divided by n − 1, and 0 for a single value. */
    public double sampleDeviation() {
        return Math.sqrt(squares / Math.max(1, count - 1));
    }
}
