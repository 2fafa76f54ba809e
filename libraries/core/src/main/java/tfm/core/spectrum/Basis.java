package tfm.core.spectrum;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.domain.Domain;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * The lowest eigenvalues of a Laplacian {@code L = U diag(λ) Uᵀ}, ascending, and their orthonormal eigenvectors. U is shaped
 * [element, mode]. A frame x has the coefficients {@code y = Uᵀ x}, which the paper calls spectral coordinates. On a mesh
 * the modes are orthonormal under the masses M, and {@code y = Uᵀ M x}.
 */
public final class Basis {
    private static final int ALL_MODES_UP_TO = 2000;
    private static final int MODES_OF_LARGE_DOMAINS = 500;
    private static final int ROWS_AT_ONCE = 60;

    /** By their ids. Nothing here keeps one alive. */
    private static final Map<String, WeakReference<Basis>> LOADED = Collections.synchronizedMap(new WeakHashMap<>());

    private final double[] eigenvalues;
    private final double @Nullable [] masses;
    private final List<HodgePart> parts;
    private final Tensor synthesis;
    private final Tensor analysis;

    /** The transposes of analysis and synthesis, which multiply rows. Without masses, each is the other one. */
    private final Tensor projection;

    private final Tensor restoration;
    private final String id;

    private Basis(String id, double[] eigenvalues, List<HodgePart> parts, Tensor vectors, double @Nullable [] masses) {
        this.id = id;
        this.parts = List.copyOf(parts);
        this.eigenvalues = eigenvalues.clone();
        this.masses = masses;
        synthesis = vectors;
        restoration = vectors.transposed();
        projection = masses == null
                ? vectors
                : Tensor.of(1, vectors.batch(), vectors.width(), i -> masses[i / vectors.width()] * vectors.data()[i]);
        analysis = masses == null ? restoration : projection.transposed();
    }

    /**
     * Takes a basis that was computed before, with its eigenvectors as the columns of a matrix. An equal one that is in memory serves in its place,
     * so a stream and its models hold one between them.
     */
    public static Basis of(double[] eigenvalues, List<HodgePart> parts, Tensor vectors, double @Nullable [] masses) {
        ByteBuffer bytes = ByteBuffer.allocate(8 * eigenvalues.length + 4 * vectors.size());
        Arrays.stream(eigenvalues).forEach(bytes::putDouble);
        bytes.asFloatBuffer().put(vectors.data());
        String id = Hashes.id(bytes.array());
        Basis known =
                Optional.ofNullable(LOADED.get(id)).map(WeakReference::get).orElse(null);
        if (known != null && known.parts.equals(parts) && Arrays.equals(known.masses, masses)) {
            return known;
        }
        Basis basis = new Basis(id, eigenvalues, parts, vectors, masses);
        LOADED.put(id, new WeakReference<>(basis));
        return basis;
    }

    /** Computes a basis. Eigenvectors are not unique, so whoever shares coefficients must share the result too. */
    public static Basis of(Domain domain, @Nullable Integer modes, Progress progress) {
        return Eigenproblem.solve(domain, modeCount(domain.size(), modes), progress);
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

    /** The part that each mode belongs to. */
    public List<HodgePart> parts() {
        return parts;
    }

    /** How many modes have the eigenvalue 0: the number of holes of the signal's order, if all of them are kept. */
    public int harmonic() {
        return Collections.frequency(parts, HodgePart.HARMONIC);
    }

    /** U, which takes coefficients to values. */
    public Tensor synthesis() {
        return synthesis;
    }

    /** Uᵀ, also on a mesh. */
    public Tensor restoration() {
        return restoration;
    }

    /** U, with each row weighted by the root of its mass, so that the columns are orthonormal on a mesh too. */
    public Tensor orthonormal() {
        double[] weights = masses;
        return weights == null
                ? synthesis
                : Tensor.of(
                        1,
                        elements(),
                        modes(),
                        i -> Math.sqrt(weights[i / modes()]) * synthesis.data()[i]);
    }

    /** Takes values to coefficients. It is Uᵀ, and Uᵀ M on a mesh. */
    public Tensor analysis() {
        return analysis;
    }

    /** The coefficients of a frame without gaps. Its channels share the basis. */
    public float[] project(float[] frame) {
        return project(new float[][] {frame})[0];
    }

    /** The same for many frames. */
    public float[][] project(float[][] frames) {
        return change(frames, projection);
    }

    /** Each row times U. It differs from {@link #project} only on a mesh, by leaving out the masses. */
    public float[][] timesVectors(float[][] rows) {
        return change(rows, synthesis);
    }

    /** The frames that have these coefficients. */
    public float[][] restore(float[][] coefficients) {
        return change(coefficients, restoration);
    }

    /** What a frame has in the modes of one part. With all modes kept, the three parts add up to the frame. */
    public float[] part(float[] frame, HodgePart part) {
        float[] coefficients = project(frame);
        int channels = frame.length / elements();
        for (int i = 0; i < coefficients.length; i++) {
            coefficients[i] = parts.get(i / channels) == part ? coefficients[i] : 0;
        }
        return restore(new float[][] {coefficients})[0];
    }

    /** Multiplies each channel of each row by the matrix, a few rows at a time. */
    private static float[][] change(float[][] rows, Tensor matrix) {
        for (float[] row : rows) {
            if (row.length != rows[0].length || row.length == 0 || row.length % matrix.batch() != 0) {
                throw new InputException(
                        "a row has %d values, but the basis takes %d for each channel, and all rows must be equally long"
                                .formatted(row.length, matrix.batch()));
            }
        }
        float[][] changed = new float[rows.length][];
        for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
            int count = Math.min(ROWS_AT_ONCE, rows.length - from);
            int channels = rows[from].length / matrix.batch();
            try (ArrayOps ops = ArrayOps.open()) {
                Tensor batch = ops.take(channels, count, matrix.batch());
                for (int item = 0; item < count; item++) {
                    for (int channel = 0; channel < channels; channel++) {
                        copy(
                                rows[from + item],
                                channel,
                                channels,
                                batch.data(),
                                batch.offset(channel, item),
                                1,
                                matrix.batch());
                    }
                }
                Tensor product = ops.dense(batch, matrix, null);
                for (int item = 0; item < count; item++) {
                    float[] row = new float[channels * matrix.width()];
                    for (int channel = 0; channel < channels; channel++) {
                        copy(product.data(), product.offset(channel, item), 1, row, channel, channels, matrix.width());
                    }
                    changed[from + item] = row;
                }
            }
        }
        return changed;
    }

    /** Each side has a start and a stride. */
    private static void copy(float[] from, int first, int stride, float[] to, int at, int step, int count) {
        if (stride == 1 && step == 1) {
            System.arraycopy(from, first, to, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            to[at + i * step] = from[first + i * stride];
        }
    }
}
