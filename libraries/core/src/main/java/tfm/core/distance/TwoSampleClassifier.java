package tfm.core.distance;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.Subsample;

/**
 * How well quadratic discriminant analysis tells two sets of frames apart by their {@link FrameFeatures}. Each set is cut into twelve
 * stretches, since neighboring frames can be near copies, and those are dealt into three parts. One part gives the principal components,
 * one trains the classifier, and one scores it. Each part takes each role once.
 */
public final class TwoSampleClassifier {
    /** In each set. */
    public static final int FEWEST_FRAMES = 48;

    private static final int MOST_FRAMES = 6000;
    private static final int STRETCHES = 12;
    private static final int PARTS = 3;

    private TwoSampleClassifier() {}

    /** The area under the ROC curve: 0.5 for one distribution, and 1 for sets that it always tells apart. NaN for too few frames. */
    public static double auc(float[][] judged, float[][] reference) {
        if (Math.min(judged.length, reference.length) < FEWEST_FRAMES) {
            return Double.NaN;
        }
        return IntStream.range(0, PARTS)
                .mapToDouble(turn -> {
                    FrameFeatures features = new FrameFeatures(part(judged, turn), part(reference, turn));
                    Normal ours = Normal.of(features.of(part(judged, turn + 1)));
                    Normal theirs = Normal.of(features.of(part(reference, turn + 1)));
                    Function<float[][], double[]> scores = frames -> Arrays.stream(features.of(part(frames, turn + 2)))
                            .mapToDouble(seen -> theirs.squaredDistance(seen) - ours.squaredDistance(seen))
                            .toArray();
                    return shareAbove(scores.apply(judged), scores.apply(reference));
                })
                .average()
                .orElseThrow();
    }

    private static float[][] part(float[][] frames, int part) {
        List<float[]> some = Subsample.evenly(List.of(frames), MOST_FRAMES);
        return IntStream.range(0, some.size())
                .filter(i -> i * STRETCHES / some.size() % PARTS == part % PARTS)
                .mapToObj(some::get)
                .toArray(float[][]::new);
    }

    /** Of all pairs. A tie counts half. */
    private static double shareAbove(double[] higher, double[] lower) {
        return Arrays.stream(higher)
                .flatMap(one -> Arrays.stream(lower).map(other -> (1 + Math.signum(one - other)) / 2))
                .average()
                .orElseThrow();
    }

    /** One class. Its determinant would shift all scores alike, so it is left out. */
    private record Normal(double[] mean, DMatrixRMaj precision) {
        static Normal of(double[][] rows) {
            int width = rows[0].length;
            double[] mean = IntStream.range(0, width)
                    .mapToDouble(
                            i -> Arrays.stream(rows).mapToDouble(row -> row[i]).sum() / rows.length)
                    .toArray();
            DMatrixRMaj centered = Matrices.of(
                    rows.length, width, i -> (rows[i / width][i % width] - mean[i % width]) / Math.sqrt(rows.length));
            DMatrixRMaj covariance = CommonOps_DDRM.multTransA(centered, centered, null);
            // The diagonal is raised as if by one more row, and so that a constant feature can be inverted.
            IntStream.range(0, width).forEach(i -> covariance.add(i, i, covariance.get(i, i) / rows.length + 1e-9));
            CommonOps_DDRM.invertSPD(covariance, covariance);
            return new Normal(mean, covariance);
        }

        double squaredDistance(double[] row) {
            DMatrixRMaj offset = Matrices.of(mean.length, 1, i -> row[i] - mean[i]);
            return CommonOps_DDRM.dot(offset, Matrices.times(precision, offset));
        }
    }
}
