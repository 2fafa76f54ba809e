package tfm.core.spectrum;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.domain.Domain;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** Picks the solver that suits a domain, and tidies its modes into a basis. */
final class Eigenproblem {
    private static final int ALWAYS_DENSE_UP_TO = 1000;
    private static final int MOST_DENSE = 5000;
    private static final int MOST_SPARSE_MODES = 2000;
    private static final long MOST_ENTRIES = 50_000_000;

    /** As shares of the largest eigenvalue: what a solver's rounding leaves, and what a file's rounding may. */
    private static final double ZERO = 1e-11;

    private static final double NEGATIVE = -1e-5;

    private Eigenproblem() {}

    static Basis solve(Domain domain, int modes, Progress progress) {
        int size = domain.size();
        int most = size <= MOST_DENSE ? size : (int) Math.min(MOST_SPARSE_MODES, MOST_ENTRIES / size);
        if (modes > most) {
            throw new InputException("a domain of %d elements can keep at most %d modes, not %d; lower domain.modes"
                    .formatted(size, most, modes));
        }
        List<Mode> found = GridEigensolver.lowest(domain, modes).orElseGet(() -> {
            SparseMatrix signed = domain.boundary() == null
                    ? domain.laplacian()
                    : domain.lower().times(2).plus(domain.laplacian().times(-1));
            return size <= ALWAYS_DENSE_UP_TO || (size <= MOST_DENSE && 3 * modes > size)
                    ? DenseEigensolver.all(signed.toDense())
                    : BlockEigensolver.lowest(domain.laplacian(), signed, modes, progress);
        });
        return basis(domain, found, modes);
    }

    private static Basis basis(Domain domain, List<Mode> found, int modes) {
        boolean signed = domain.boundary() != null;
        ToDoubleFunction<Mode> eigenvalue = mode -> signed ? Math.abs(mode.value()) : mode.value();
        List<Mode> sorted =
                found.stream().sorted(Comparator.comparingDouble(eigenvalue)).toList();
        double largest = domain.laplacian().eigenvalueBound();
        double lowest = eigenvalue.applyAsDouble(sorted.get(0));
        if (lowest < NEGATIVE * largest) {
            throw indefinite(domain.laplacian(), sorted.get(0));
        }
        // A matrix from a file shows its own rounding in how far its lowest eigenvalue misses zero.
        double zero = Math.max(ZERO * largest, !signed && lowest < 1e-7 * largest ? 10 * Math.abs(lowest) : 0);
        double[] values = sorted.stream()
                .limit(modes)
                .mapToDouble(eigenvalue)
                .map(value -> value <= zero ? 0 : value)
                .toArray();
        double[] masses = domain.masses();
        List<HodgePart> parts = new ArrayList<>();
        float[] vectors = new float[domain.size() * modes];
        for (int index = 0; index < modes; index++) {
            Mode mode = sorted.get(index);
            parts.add(values[index] == 0 ? HodgePart.HARMONIC : mode.value() > 0 ? HodgePart.GRADIENT : HodgePart.CURL);
            double sign = Math.signum(mode.vector()[mode.peak()]);
            for (int element = 0; element < domain.size(); element++) {
                vectors[element * modes + index] =
                        (float) (sign * mode.vector()[element] / (masses == null ? 1 : Math.sqrt(masses[element])));
            }
        }
        return Basis.of(values, parts, Tensor.matrix(domain.size(), modes, vectors), masses);
    }

    /** Names the entry that adds most to the negative value of vᵀ L v. */
    private static InputException indefinite(SparseMatrix matrix, Mode mode) {
        String entry = "";
        double worst = 0;
        for (int row = 0; row < matrix.height(); row++) {
            for (int k = matrix.starts()[row]; k < matrix.starts()[row + 1]; k++) {
                double share = mode.vector()[row] * matrix.values()[k] * mode.vector()[matrix.columns()[k]];
                if (share < worst) {
                    worst = share;
                    entry = "[" + row + ", " + matrix.columns()[k] + "] = " + matrix.values()[k];
                }
            }
        }
        return new InputException("a Laplacian is positive semi-definite, but this one has the eigenvalue "
                + (float) mode.value() + ", mostly from entry " + entry);
    }
}
