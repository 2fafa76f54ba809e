package tfm.core.transport;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.ShrunkCorrelation;
import tfm.core.tensor.Tensor;

/**
 * A start that has the target's correlations: a linear map of the standardized source, which the flow goes on from. For a generator it is the
 * Cholesky factor of the target's correlation matrix, and each frame then gets a size that training frames have. For a match it is the optimal
 * transport map between two Gaussians.
 *
 * @param coefficients those that it acts on, which have the most variance; the others stay independent
 * @param map multiplies a row of those from the right
 * @param sizes quantiles of the Mahalanobis length of the target's rows; null for a match
 */
public record FullStart(int[] coefficients, Tensor map, float @Nullable [] sizes) {
    /** Coefficients. A fit of so many takes a few seconds. */
    private static final int MOST_GENERATED = 1024;

    private static final int MOST_MATCHED = 512;

    private static final int SIZES = 256;

    /** The target's coefficients that vary at all, by falling deviation. */
    public static int[] leading(CoefficientScaling target) {
        float[] deviation = target.deviation();
        float[] unit = target.unit().data();
        return IntStream.range(0, deviation.length)
                .filter(i -> deviation[i] == unit[i])
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -deviation[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** From the target's standardized rows, shaped [1, item, coefficient]. */
    public static FullStart generating(Endpoints ends, Tensor targets) {
        int[] coefficients =
                Arrays.stream(leading(ends.target())).limit(MOST_GENERATED).toArray();
        Tensor rows = select(coefficients, targets);
        DMatrixRMaj factor = ShrunkCorrelation.of(rows, deviations(coefficients, ends.target()))
                .factor();
        FullStart linear = new FullStart(coefficients, floats(factor).transposed(), null);
        double[] lengths = Arrays.stream(Matrices.product(rows, linear.inverse().map))
                .mapToDouble(FullStart::length)
                .sorted()
                .toArray();
        float[] sizes = Tensor.floats(SIZES, i -> lengths[(int) ((i + 0.5) * lengths.length / SIZES)]);
        // With the mean square of the noise's own length, the sizes leave the covariance as it is.
        double stretch = Math.sqrt((double) SIZES * coefficients.length) / length(sizes);

        return new FullStart(coefficients, linear.map, Tensor.floats(SIZES, i -> stretch * sizes[i]));
    }

    /**
     * Every map {@code L1 Q L0⁻¹} with an orthogonal Q carries one Gaussian to the other. The cheapest has the Q that is nearest to
     * {@code L1ᵀ W L0}, where W holds the {@linkplain Endpoints#affinity affinities}.
     */
    public static FullStart matching(Endpoints ends, Tensor affinity, Tensor sources, Tensor targets) {
        int[] coefficients =
                Arrays.stream(leading(ends.target())).limit(MOST_MATCHED).toArray();
        int size = coefficients.length;
        DMatrixRMaj from = ShrunkCorrelation.of(select(coefficients, sources), deviations(coefficients, ends.source()))
                .factor();
        DMatrixRMaj to = ShrunkCorrelation.of(select(coefficients, targets), deviations(coefficients, ends.target()))
                .factor();
        SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(size, size, true, true, false);
        svd.decompose(CommonOps_DDRM.multTransA(
                to, Matrices.of(size, size, i -> affinity.data()[coefficients[i / size]] * from.get(i)), null));
        DMatrixRMaj rotation = Matrices.times(svd.getU(null, false), svd.getV(null, true));
        CommonOps_DDRM.invert(from);
        return new FullStart(
                coefficients,
                floats(Matrices.times(to, Matrices.times(rotation, from))).transposed(),
                null);
    }

    /** Of the map alone. */
    FullStart inverse() {
        DMatrixRMaj inverse = Matrices.of(map.batch(), map.width(), i -> map.data()[i]);
        CommonOps_DDRM.invert(inverse);
        return new FullStart(coefficients, floats(inverse), null);
    }

    /** In place, for [1, item, coefficient]. */
    void apply(Tensor state) {
        Tensor chosen = select(coefficients, state);
        float[][] before = chosen.items();
        float[][] after = Matrices.product(chosen, map);
        for (int item = 0; item < after.length; item++) {
            float stretch = sizes == null
                    ? 1
                    : (float) (size(sizes, before[item]) / Math.max(Float.MIN_NORMAL, length(before[item])));
            for (int i = 0; i < coefficients.length; i++) {
                state.set(0, item, coefficients[i], stretch * after[item][i]);
            }
        }
    }

    /** The size with the rank that the noise's length has under the χ distribution. That length is independent of the direction. */
    private static double size(float[] sizes, float[] noise) {
        double rank = RegularizedGamma.P.value(noise.length / 2.0, Math.pow(length(noise), 2) / 2);
        double place = Math.max(0, Math.min(sizes.length - 1, rank * sizes.length - 0.5));
        int below = Math.min(sizes.length - 2, (int) place);
        return sizes[below] + (place - below) * (sizes[below + 1] - sizes[below]);
    }

    private static double length(float[] row) {
        double squares = 0;
        for (float value : row) {
            squares += value * value;
        }
        return Math.sqrt(squares);
    }

    private static float[] deviations(int[] coefficients, CoefficientScaling end) {
        return Tensor.floats(coefficients.length, i -> end.deviation()[coefficients[i]]);
    }

    private static Tensor select(int[] columns, Tensor rows) {
        return Tensor.of(
                1, rows.batch(), columns.length, i -> rows.get(0, i / columns.length, columns[i % columns.length]));
    }

    private static Tensor floats(DMatrixRMaj matrix) {
        return Tensor.of(1, matrix.numRows, matrix.numCols, matrix::get);
    }
}
