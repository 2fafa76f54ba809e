package tfm.core.spectrum;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The whole eigendecomposition of a symmetric matrix by EJML, in time cubic in its size. */
public final class DenseEigensolver {
    private DenseEigensolver() {}

    /** Ascending. */
    public static List<Mode> all(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (!solver.decompose(matrix)) {
            throw new IllegalStateException("the eigensolver did not converge");
        }
        return IntStream.range(0, solver.getNumberOfEigenvalues())
                .mapToObj(i ->
                        new Mode(solver.getEigenvalue(i).real, Objects.requireNonNull(solver.getEigenVector(i)).data))
                .sorted(Comparator.comparingDouble(Mode::value))
                .toList();
    }
}
