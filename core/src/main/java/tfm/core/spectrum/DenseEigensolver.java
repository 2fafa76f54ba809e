package tfm.core.spectrum;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import tfm.core.InputException;
import tfm.core.domain.SparseMatrix;
import tfm.core.tensor.Tensor;

/** The whole eigendecomposition by EJML, in time cubic in the number of elements. */
final class DenseEigensolver {
    private static final int MAX_ELEMENTS = 5000;

    /** As shares of the largest eigenvalue: what the solver's rounding leaves, and what a file's rounding may. */
    private static final double ZERO = 1e-11;

    private static final double NEGATIVE = -1e-5;

    private DenseEigensolver() {}

    static Basis lowest(SparseMatrix laplacian, int modes) {
        int size = laplacian.size();
        if (size > MAX_ELEMENTS) {
            throw new InputException(
                    "the domain has " + size + " elements, but this version computes bases of up to " + MAX_ELEMENTS);
        }
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
        if (!solver.decompose(laplacian.toDense())) {
            throw new IllegalStateException("the eigensolver did not converge");
        }
        int[] order = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> solver.getEigenvalue(i).real))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] values = Arrays.stream(order)
                .mapToDouble(i -> solver.getEigenvalue(i).real)
                .toArray();
        double largest = Math.max(-values[0], values[size - 1]);
        if (values[0] < NEGATIVE * largest) {
            throw indefinite(laplacian, values[0], vector(solver, order[0]));
        }
        // A matrix from a file shows its own rounding in how far its lowest eigenvalue misses zero.
        double rounding = Math.abs(values[0]) < 1e-7 * largest || values[0] < 0 ? 10 * Math.abs(values[0]) : 0;
        double zero = Math.max(ZERO * largest, rounding);
        float[] vectors = new float[size * modes];
        for (int mode = 0; mode < modes; mode++) {
            values[mode] = values[mode] <= zero ? 0 : values[mode];
            double[] vector = vector(solver, order[mode]);
            double sign = Math.signum(vector[peak(vector)]);
            for (int element = 0; element < size; element++) {
                vectors[element * modes + mode] = (float) (sign * vector[element]);
            }
        }
        return new Basis(Arrays.copyOf(values, modes), Tensor.matrix(size, modes, vectors));
    }

    private static double[] vector(EigenDecomposition_F64<DMatrixRMaj> solver, int index) {
        return Objects.requireNonNull(solver.getEigenVector(index)).data;
    }

    private static int peak(double[] vector) {
        int peak = 0;
        for (int i = 1; i < vector.length; i++) {
            peak = Math.abs(vector[i]) > Math.abs(vector[peak]) ? i : peak;
        }
        return peak;
    }

    /** Names the entry that adds most to the negative value of vᵀ L v. */
    private static InputException indefinite(SparseMatrix matrix, double eigenvalue, double[] vector) {
        String entry = "";
        double worst = 0;
        for (int row = 0; row < matrix.size(); row++) {
            for (int k = matrix.starts()[row]; k < matrix.starts()[row + 1]; k++) {
                double share = vector[row] * matrix.values()[k] * vector[matrix.columns()[k]];
                if (share < worst) {
                    worst = share;
                    entry = "[" + row + ", " + matrix.columns()[k] + "] = " + matrix.values()[k];
                }
            }
        }
        return new InputException("a Laplacian is positive semi-definite, but this one has the eigenvalue "
                + (float) eigenvalue + ", mostly from entry " + entry);
    }
}
