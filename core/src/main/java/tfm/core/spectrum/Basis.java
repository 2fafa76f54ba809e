package tfm.core.spectrum;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.domain.SparseMatrix;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** The lowest eigenvalues of a Laplacian, ascending, and their orthonormal eigenvectors. */
public final class Basis {
    private static final int ALL_MODES_UP_TO = 2000;
    private static final int MODES_OF_LARGE_DOMAINS = 500;

    private final double[] eigenvalues;
    private final Tensor synthesis;
    private final Tensor analysis;
    private final String id;

    /** Takes a basis that was computed before, with its eigenvectors as the columns of a matrix. */
    public Basis(double[] eigenvalues, Tensor vectors) {
        this.eigenvalues = eigenvalues.clone();
        synthesis = vectors;
        analysis = vectors.transposed();
        ByteBuffer bytes = ByteBuffer.allocate(8 * eigenvalues.length + 4 * vectors.size());
        Arrays.stream(eigenvalues).forEach(bytes::putDouble);
        bytes.asFloatBuffer().put(vectors.data());
        id = Hashes.id(bytes.array());
    }

    /** Computes a basis. Eigenvectors are not unique, so whoever shares coefficients must share the result too. */
    public static Basis of(SparseMatrix laplacian, @Nullable Integer modes) {
        return DenseEigensolver.lowest(laplacian, modeCount(laplacian.size(), modes));
    }

    /** How many modes a domain of so many elements keeps, if so many are asked for. */
    public static int modeCount(int elements, @Nullable Integer modes) {
        return Math.min(
                elements, modes != null ? modes : elements <= ALL_MODES_UP_TO ? elements : MODES_OF_LARGE_DOMAINS);
    }

    public String id() {
        return id;
    }

    public int elements() {
        return analysis.width();
    }

    public int modes() {
        return eigenvalues.length;
    }

    public double[] eigenvalues() {
        return eigenvalues.clone();
    }

    /** How many modes have the eigenvalue 0: on a graph, its number of components. */
    public int harmonic() {
        return (int) Arrays.stream(eigenvalues).filter(value -> value == 0).count();
    }

    /** U, which takes coefficients to values. */
    public Tensor synthesis() {
        return synthesis;
    }

    /** Uᵀ, which takes values to coefficients. */
    public Tensor analysis() {
        return analysis;
    }

    /** The coefficients of a frame without gaps. */
    public float[] project(float[] frame) {
        try (ArrayOps ops = ArrayOps.open()) {
            return ops.dense(new Tensor(1, 1, elements(), frame), synthesis, null)
                    .toArray();
        }
    }
}
