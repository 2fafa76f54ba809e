package tfm.core.domain;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import tfm.core.Hashes;
import tfm.core.InputException;

/**
 * The elements that carry a signal, and the Laplacian that ties them together.
 *
 * @param named whether the ids are the user's; if not, they are only positions, and files are matched by position
 */
public record Domain(Layout layout, boolean named, SparseMatrix laplacian) {
    /** Matrices saved as text or as 32-bit floats are symmetric only to about this share of their largest entry. */
    private static final double ROUNDING = 1e-5;

    /** Takes a user's matrix as it is. {@code Basis.of} finds out whether it is positive semi-definite. */
    public static Domain ofLaplacian(Layout layout, boolean named, double[][] matrix) {
        double largest = Arrays.stream(matrix)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        List<TreeMap<Integer, Double>> rows = new ArrayList<>();
        for (int i = 0; i < matrix.length; i++) {
            TreeMap<Integer, Double> row = new TreeMap<>();
            for (int j = 0; j < matrix.length; j++) {
                if (!(Math.abs(matrix[i][j] - matrix[j][i]) <= ROUNDING * largest)) {
                    throw new InputException(
                            "a Laplacian is finite and symmetric, but entry [%d, %d] is %s and entry [%d, %d] is %s"
                                    .formatted(i, j, matrix[i][j], j, i, matrix[j][i]));
                }
                if (matrix[i][j] + matrix[j][i] != 0) {
                    row.put(j, (matrix[i][j] + matrix[j][i]) / 2);
                }
            }
            rows.add(row);
        }
        return new Domain(layout, named, SparseMatrix.ofRows(rows));
    }

    public int size() {
        return layout.size();
    }

    /** A hash of everything that the basis depends on. */
    public String id() {
        ByteBuffer bytes = ByteBuffer.allocate(4 * laplacian.starts().length + 12 * laplacian.values().length);
        Arrays.stream(laplacian.starts()).forEach(bytes::putInt);
        Arrays.stream(laplacian.columns()).forEach(bytes::putInt);
        Arrays.stream(laplacian.values()).forEach(bytes::putDouble);
        return Hashes.id(List.of(layout.id(), named, Hashes.id(bytes.array())));
    }

    /** A copy of the frame with each NaN filled from its neighbors. */
    public float[] filled(float[] frame) {
        return GapFiller.fill(laplacian, frame);
    }
}
