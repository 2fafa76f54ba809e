package tfm.core.statistics;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import tfm.core.tensor.Tensor;

/** A correlation matrix C, shrunk to {@code (1 − s) C + s I}, since few frames make values seem to go together that do not. */
public record ShrunkCorrelation(DMatrixRMaj matrix, double shrinkage) {
    /** Keeps the matrix positive definite under the rounding of floats. */
    private static final double LEAST_SHRINKAGE = 1e-3;

    private static final int STRETCHES = 8;

    /** From standardized rows in the order of time, and the deviation that each column had. */
    public static ShrunkCorrelation of(Tensor rows, float[] deviations) {
        DMatrixRMaj even = moments(rows, 0);
        DMatrixRMaj odd = moments(rows, 1);
        DMatrixRMaj ours = CommonOps_DDRM.add(even, odd, null);
        int size = ours.numRows;
        double shrinkage = shrinkage(even, odd, deviations);
        return new ShrunkCorrelation(
                Matrices.of(size, size, i -> (1 - shrinkage) * ours.get(i) + (i / size == i % size ? shrinkage : 0)),
                shrinkage);
    }

    /** The lower Cholesky factor. */
    public DMatrixRMaj factor() {
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(matrix.numRows, true);
        return cholesky.decompose(matrix.copy()) ? cholesky.getT(null) : CommonOps_DDRM.identity(matrix.numRows);
    }

    /**
     * The s of least squared error in the covariance, as in Ledoit and Wolf's rule: the share of the covariances' squares that is chance. The difference between two
     * halves of the rows measures that, also where neighboring rows are near copies. The likelihood would shrink further, which suits an inverse but not samples.
     */
    private static double shrinkage(DMatrixRMaj even, DMatrixRMaj odd, float[] deviations) {
        double squares = 0;
        double chance = 0;
        for (int row = 0; row < even.numRows; row++) {
            for (int column = 0; column < row; column++) {
                double weight = Math.pow((double) deviations[row] * deviations[column], 2);
                squares += weight * Math.pow(even.get(row, column) + odd.get(row, column), 2);
                chance += weight * Math.pow(even.get(row, column) - odd.get(row, column), 2);
            }
        }
        return chance >= squares ? 1 : Math.max(LEAST_SHRINKAGE, chance / squares);
    }

    /** What every second stretch of the rows adds to the mean of their products. */
    private static DMatrixRMaj moments(Tensor rows, int parity) {
        float[][] all = rows.items();
        Tensor half = Tensor.ofRows(IntStream.range(0, all.length)
                .filter(i -> i * STRETCHES / all.length % 2 == parity)
                .mapToObj(i -> all[i])
                .toArray(float[][]::new));
        float[][] sums = Matrices.product(half.transposed(), half);
        return Matrices.of(sums.length, sums.length, i -> sums[i / sums.length][i % sums.length] / all.length);
    }
}
