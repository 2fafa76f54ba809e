package tfm.core.distance;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.Moments;
import tfm.core.statistics.Subsample;
import tfm.core.tensor.Tensor;

/**
 * What the {@link TwoSampleClassifier} sees of a frame: the log energies of up to eight bands of principal components, its size, its
 * kurtosis, and where it lies between the means of the two sets. The bands double in width, and the last holds all that is left.
 */
final class FrameFeatures {
    private static final int MOST_COMPONENTS = 64;
    private static final int MOST_VALUES = 1_000_000;

    /** As a share of the reference's variance. Less energy than this is rounding, and tells the sets apart no further. */
    private static final double LEAST_ENERGY = 1e-5;

    private final double[] mean;
    private final double unit;
    private final int components;

    /** A column for each component, and a last one for the difference of the means. */
    private final Tensor directions;

    /** The components are those of the reference. */
    FrameFeatures(float[][] judged, float[][] reference) {
        mean = means(reference);
        int values = mean.length;
        double variance = Comparison.variance(reference);
        unit = variance > 0 ? Math.sqrt(variance) : 1;
        float[][] some = Subsample.evenly(List.of(reference), Math.max(MOST_COMPONENTS, MOST_VALUES / values))
                .toArray(float[][]::new);
        components = Math.min(MOST_COMPONENTS, Math.min(values, some.length / 2));
        Tensor centered = centered(some);
        DMatrixRMaj leading = Matrices.orthonormal(
                Matrices.leadingFactors(Matrices.of(some.length, values, i -> centered.data()[i]), components));
        double[] other = means(judged);
        int width = components + 1;
        directions = Tensor.of(
                1,
                values,
                width,
                i -> i % width < components
                        ? leading.get(i / width, i % width)
                        : (other[i / width] - mean[i / width]) / unit);
    }

    double[][] of(float[][] frames) {
        Tensor centered = centered(frames);
        float[][] projected = Matrices.product(centered, directions);
        float[][] rows = centered.items();
        return IntStream.range(0, frames.length)
                .mapToObj(i -> of(rows[i], projected[i]))
                .toArray(double[][]::new);
    }

    private double[] of(float[] frame, float[] projected) {
        double size = powers(frame, 0, frame.length, 2);
        DoubleStream.Builder features = DoubleStream.builder();
        for (int from = 0; from < components; from = Math.max(1, 2 * from)) {
            features.add(log(powers(projected, from, Math.min(components, Math.max(1, 2 * from)), 2)));
        }
        return features.add(log(size - powers(projected, 0, components, 2)))
                .add(log(size))
                .add(log(frame.length * powers(frame, 0, frame.length, 4) / Math.pow(size + LEAST_ENERGY, 2)))
                .add(projected[components])
                .build()
                .toArray();
    }

    private Tensor centered(float[][] frames) {
        return Tensor.of(
                1,
                frames.length,
                mean.length,
                i -> (frames[i / mean.length][i % mean.length] - mean[i % mean.length]) / unit);
    }

    private static double[] means(float[][] frames) {
        return IntStream.range(0, frames[0].length)
                .mapToDouble(i -> Moments.ofColumn(frames, i).mean())
                .toArray();
    }

    private static double powers(float[] values, int from, int to, int power) {
        return IntStream.range(from, to)
                .mapToDouble(i -> Math.pow(values[i], power))
                .sum();
    }

    private static double log(double energy) {
        return Math.log(Math.max(LEAST_ENERGY, energy));
    }
}
