package tfm.core.spectrum;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.tensor.SparseMatrix;

/**
 * The lowest modes of a sparse Laplacian, by Chebyshev-filtered subspace iteration. A whole block of vectors is
 * improved at once, so every copy of a repeated eigenvalue is found; a single Lanczos vector would miss some.
 */
final class BlockEigensolver {
    /** A mode has converged when |Lx − λx| is this share of the largest eigenvalue. */
    private static final double TOLERANCE = 1e-8;

    /** How much one filter may favor the lowest mode. Much more, and the block's vectors become dependent. */
    private static final double LOG_GAIN = Math.log(1e6);

    private static final int MOST_DEGREES = 1000;
    private static final int MOST_ROUNDS = 60;

    private final SparseMatrix laplacian;
    private final double top;
    private Block block;
    private Block spare;
    private double[] values = {};

    private BlockEigensolver(SparseMatrix laplacian, int width) {
        this.laplacian = laplacian;
        top = Math.max(Double.MIN_NORMAL, laplacian.eigenvalueBound());
        block = Block.zeros(laplacian.height(), width);
        spare = Block.zeros(laplacian.height(), width);
        SplittableRandom random = new SplittableRandom(0);
        Arrays.stream(block.rows()).forEach(row -> Arrays.setAll(row, j -> random.nextDouble() - 0.5));
    }

    /** At least so many modes, as eigenvectors of {@code signed}, which has the same ones as the Laplacian. */
    static List<Mode> lowest(SparseMatrix laplacian, SparseMatrix signed, int modes, Progress progress) {
        BlockEigensolver solver =
                new BlockEigensolver(laplacian, Math.min(laplacian.height(), modes + Math.max(32, modes / 4)));
        progress.report(0, "starting on " + laplacian.height() + " elements");
        solver.rotate(laplacian);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            solver.filter(modes);
            solver.rotate(laplacian);
            int wanted = solver.endOfTies(modes);
            double[] residuals = Arrays.copyOf(solver.residuals(), wanted);
            double worst = Arrays.stream(residuals).max().orElseThrow();
            if (worst <= TOLERANCE) {
                return solver.finish(signed, wanted);
            }
            long done = Arrays.stream(residuals)
                    .limit(modes)
                    .filter(residual -> residual <= TOLERANCE)
                    .count();
            progress.report(Math.log(worst) / Math.log(TOLERANCE), done + " of " + modes + " modes found");
        }
        throw new InputException("the lowest " + modes + " modes did not converge, as can happen with weights of very"
                + " different sizes; try 'normalize: true' or another number of modes");
    }

    /** Damps all that lies between a cut and the top, by the Chebyshev recurrence. */
    private void filter(int modes) {
        // If the last wanted eigenvalue repeats to the end of the block, a cut there would separate nothing.
        double least = values[modes - 1] + Math.max(0.1 * values[modes - 1], 1e-7 * top);
        double cut = Math.min(0.95 * top, Math.max(values[values.length - 1], least));
        double center = (top + cut) / 2;
        double radius = (top - cut) / 2;
        double lowest = (center - Math.min(0, values[0])) / radius;
        double degrees = Math.min(MOST_DEGREES, LOG_GAIN / Math.log(lowest + Math.sqrt(lowest * lowest - 1)));
        for (int degree = 0; degree < degrees; degree++) {
            double scale = (degree == 0 ? 1 : 2) / radius;
            spare.accumulate(laplacian, block, scale, -center * scale, degree == 0 ? 0 : -1);
            swap();
        }
    }

    /** Rayleigh-Ritz: makes the block orthonormal, and the operator diagonal and ascending on it. */
    private void rotate(SparseMatrix operator) {
        int width = block.width();
        DMatrixRMaj gram = block.innerProducts(block);
        IntStream.range(0, width).forEach(i -> gram.set(i, i, gram.get(i, i) * (1 + 1e-13)));
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(width, true);
        if (!cholesky.decompose(gram)) {
            throw new InputException("the Laplacian's modes cannot be computed; is it positive semi-definite?");
        }
        DMatrixRMaj whitening = cholesky.getT(null);
        TriangularSolver_DDRM.invertLower(whitening.data, width);
        spare.accumulate(operator, block, 1, 0, 0);
        DMatrixRMaj reduced = CommonOps_DDRM.multTransB(
                CommonOps_DDRM.mult(whitening, block.innerProducts(spare), null), whitening, null);
        List<Mode> small = DenseEigensolver.all(reduced);
        values = small.stream().mapToDouble(Mode::value).toArray();
        DMatrixRMaj vectors = new DMatrixRMaj(small.stream().map(Mode::vector).toArray(double[][]::new));
        spare.setProduct(block, CommonOps_DDRM.transpose(CommonOps_DDRM.mult(vectors, whitening, null), null));
        swap();
    }

    /** Relative to the vector's length and the largest eigenvalue. */
    private double[] residuals() {
        spare.accumulate(laplacian, block, 1, 0, 0);
        for (int i = 0; i < laplacian.height(); i++) {
            for (int j = 0; j < values.length; j++) {
                spare.rows()[i][j] -= values[j] * block.rows()[i][j];
            }
        }
        double[] misses = spare.norms();
        double[] lengths = block.norms();
        return IntStream.range(0, values.length)
                .mapToDouble(j -> misses[j] / lengths[j] / top)
                .toArray();
    }

    /** Gradients and curls of one eigenvalue can be told apart only if all of them are kept to the end. */
    private int endOfTies(int modes) {
        int end = modes;
        while (end < values.length && values[end] - values[modes - 1] <= 1e-6 * values[modes - 1]) {
            end++;
        }
        return end;
    }

    private List<Mode> finish(SparseMatrix signed, int wanted) {
        block = block.head(wanted);
        spare = spare.head(wanted);
        rotate(signed);
        // If ties outnumber the block, a vector can still mix both parts, and only the Laplacian gives its eigenvalue.
        spare.accumulate(laplacian, block, 1, 0, 0);
        double[] sizes = spare.norms();
        return IntStream.range(0, wanted)
                .mapToObj(j -> new Mode(
                        sizes[j] > Math.abs(values[j]) + 100 * TOLERANCE * top
                                ? Math.copySign(sizes[j], values[j])
                                : values[j],
                        block.vector(j)))
                .toList();
    }

    private void swap() {
        Block other = block;
        block = spare;
        spare = other;
    }
}
