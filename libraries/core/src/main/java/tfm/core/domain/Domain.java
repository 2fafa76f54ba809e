package tfm.core.domain;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.tensor.SparseMatrix;

/**
 * The elements that carry a signal, and the Laplacian that ties them together.
 *
 * @param named whether the ids are the user's; if not, they are only positions, and files are matched by position
 * @param boundary from the elements to their faces, for a signal of order 1 or higher
 * @param grid if the elements are the nodes of one
 * @param masses the lumped mass of each vertex of a {@link Mesh}, with the mean 1
 */
public record Domain(
        Layout layout,
        boolean named,
        SparseMatrix laplacian,
        @Nullable SparseMatrix boundary,
        @Nullable Grid grid,
        double @Nullable [] masses) {
    /** Matrices saved as text or as 32-bit floats are symmetric only to about this share of their largest entry. */
    private static final double ROUNDING = 1e-5;

    public Domain {
        Layout.checkSize((long) layout.size() * layout.channels(), "values in a frame");
    }

    /** With equal masses. */
    public Domain(
            Layout layout,
            boolean named,
            SparseMatrix laplacian,
            @Nullable SparseMatrix boundary,
            @Nullable Grid grid) {
        this(layout, named, laplacian, boundary, grid, null);
    }

    /** The nodes of a graph. */
    public Domain(Layout layout, boolean named, SparseMatrix laplacian) {
        this(layout, named, laplacian, null, null);
    }

    /** Takes a user's matrix as it is. {@code Basis.of} finds out whether it is positive semi-definite. */
    public static Domain ofLaplacian(Layout layout, boolean named, double[][] matrix) {
        double largest = Arrays.stream(matrix)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        return new Domain(layout, named, SparseMatrix.of(matrix.length, matrix.length, (row, i) -> {
            for (int j = 0; j < matrix.length; j++) {
                if (!(Math.abs(matrix[i][j] - matrix[j][i]) <= ROUNDING * largest)) {
                    throw new InputException(
                            "a Laplacian is finite and symmetric, but entry [%d, %d] is %s and entry [%d, %d] is %s"
                                    .formatted(i, j, matrix[i][j], j, i, matrix[j][i]));
                }
                if (matrix[i][j] + matrix[j][i] != 0) {
                    row.add(j, (matrix[i][j] + matrix[j][i]) / 2);
                }
            }
        }));
    }

    /** With so many values on each element. */
    public Domain withChannels(int channels) {
        return new Domain(new Layout(layout.elements(), channels), named, laplacian, boundary, grid, masses);
    }

    /** The number of elements. */
    public int size() {
        return layout.size();
    }

    /** BᵀB, which joins elements that share a face. Its range holds the gradients. It is zero on nodes. */
    public SparseMatrix lower() {
        return boundary == null
                ? SparseMatrix.of(size(), size(), (row, i) -> {})
                : boundary.transposed().times(boundary);
    }

    /** The rest of the Laplacian, which joins the faces of one simplex. Its range holds the curls. */
    public SparseMatrix upper() {
        return laplacian.plus(lower().times(-1));
    }

    /** A hash of everything that the basis and the networks depend on. */
    public String id() {
        String id = Hashes.id(
                List.of(layout.id(), named, id(laplacian), boundary == null ? "" : id(boundary), String.valueOf(grid)));
        return masses == null ? id : Hashes.id(List.of(id, Arrays.toString(masses)));
    }

    /** A copy of the frame with each NaN filled from its neighbors in the same channel. */
    public float[] filled(float[] frame) {
        // An edge between two obtuse angles of a mesh has a positive entry, which must not turn a neighbor's sign.
        SparseMatrix ties = masses == null
                ? laplacian
                : new SparseMatrix(
                        size(),
                        laplacian.starts(),
                        laplacian.columns(),
                        Arrays.stream(laplacian.values())
                                .map(entry -> -Math.abs(entry))
                                .toArray());
        int channels = layout.channels();

        float[] filled = new float[frame.length];
        float[] one = new float[size()];
        for (int channel = 0; channel < channels; channel++) {
            for (int element = 0; element < one.length; element++) {
                one[element] = frame[element * channels + channel];
            }
            GapFiller.fill(ties, one, boundary != null);
            for (int element = 0; element < one.length; element++) {
                filled[element * channels + channel] = one[element];
            }
        }
        return filled;
    }

    private static String id(SparseMatrix matrix) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * matrix.starts().length + 12 * matrix.values().length);
        Arrays.stream(matrix.starts()).forEach(bytes::putInt);
        Arrays.stream(matrix.columns()).forEach(bytes::putInt);
        Arrays.stream(matrix.values()).forEach(bytes::putDouble);
        return Hashes.id(bytes.array());
    }
}
