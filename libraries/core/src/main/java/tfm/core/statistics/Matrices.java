package tfm.core.statistics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import tfm.core.flow.Noise;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** Dense matrices of doubles, for the few factorizations that a flow and its scores need. */
public final class Matrices {
    private static final int POWER_STEPS = 2;

    private Matrices() {}

    /** With the function's value at each index, row by row. */
    public static DMatrixRMaj of(int rows, int columns, IntToDoubleFunction value) {
        return DMatrixRMaj.wrap(
                rows,
                columns,
                IntStream.range(0, rows * columns).mapToDouble(value).toArray());
    }

    public static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(left, right, null);
    }

    /** W with {@code W Wᵀ ≈ dataᵀ data}, by subspace iteration. Its columns are about in the order of their size. */
    public static DMatrixRMaj leadingFactors(DMatrixRMaj data, int rank) {
        Noise noise = new Noise(0);
        DMatrixRMaj factors = of(data.numCols, rank, i -> noise.next());
        for (int step = 0; step <= POWER_STEPS; step++) {
            CommonOps_DDRM.multTransA(data, orthonormal(times(data, factors)), factors);
        }
        return factors;
    }

    public static DMatrixRMaj orthonormal(DMatrixRMaj columns) {
        QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(columns.numRows, columns.numCols);
        // It reports columns that depend on each other, but their Q is orthonormal all the same.
        qr.decompose(columns);
        return qr.getQ(null, true);
    }

    /** The product of two matrices of floats on the fast kernels, as rows that outlive the workspace. */
    public static float[][] product(Tensor left, Tensor right) {
        try (ArrayOps ops = ArrayOps.open()) {
            return ops.dense(left, right, null).items();
        }
    }
}
