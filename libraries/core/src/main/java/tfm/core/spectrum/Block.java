package tfm.core.spectrum;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import tfm.core.tensor.SparseMatrix;

/**
 * Many long vectors side by side, with an array for each element. Every inner loop then runs over whole arrays at one
 * index, which the JIT turns into vector code. No result depends on the number of threads.
 */
record Block(double[][] rows) {
    /** So many rows stay in the cache while all products with them are made. */
    private static final int TILE = 64;

    static Block zeros(int height, int width) {
        return new Block(new double[height][width]);
    }

    int width() {
        return rows[0].length;
    }

    /** In place: {@code this = scale · matrix · x + shift · x + keep · this}. */
    void accumulate(SparseMatrix matrix, Block x, double scale, double shift, double keep) {
        IntStream.range(0, rows.length).parallel().forEach(i -> {
            double[] out = rows[i];
            double[] own = x.rows[i];
            for (int j = 0; j < out.length; j++) {
                out[j] = keep * out[j] + shift * own[j];
            }
            for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
                add(out, scale * matrix.values()[k], x.rows[matrix.columns()[k]]);
            }
        });
    }

    /** thisᵀ · other. */
    DMatrixRMaj innerProducts(Block other) {
        double[][] products = new double[width()][other.width()];
        multiply(products, (row, k) -> rows[k][row], other.rows);
        return new DMatrixRMaj(products);
    }

    /** In place: {@code this = x · matrix}. */
    void setProduct(Block x, DMatrixRMaj matrix) {
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0));
        multiply(rows, (row, k) -> x.rows[row][k], matrix.get2DData());
    }

    /** The length of each vector. */
    double[] norms() {
        double[] squares = new double[width()];
        for (double[] row : rows) {
            for (int j = 0; j < row.length; j++) {
                squares[j] += row[j] * row[j];
            }
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    /** A copy of the first vectors. */
    Block head(int count) {
        return new Block(
                Arrays.stream(rows).map(row -> Arrays.copyOf(row, count)).toArray(double[][]::new));
    }

    double[] vector(int index) {
        return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
    }

    private interface Left {
        double at(int row, int k);
    }

    private static void multiply(double[][] out, Left left, double[][] right) {
        IntStream.range(0, (out.length + TILE - 1) / TILE).parallel().forEach(tile -> {
            for (int first = 0; first < right.length; first += TILE) {
                int end = Math.min(right.length, first + TILE);
                for (int row = tile * TILE; row < Math.min(out.length, (tile + 1) * TILE); row++) {
                    int k = first;
                    for (; k + 2 <= end; k += 2) {
                        add(out[row], left.at(row, k), right[k], left.at(row, k + 1), right[k + 1]);
                    }
                    if (k < end) {
                        add(out[row], left.at(row, k), right[k]);
                    }
                }
            }
        });
    }

    private static void add(double[] out, double a, double[] x) {
        for (int j = 0; j < out.length; j++) {
            out[j] += a * x[j];
        }
    }

    private static void add(double[] out, double a, double[] x, double b, double[] y) {
        for (int j = 0; j < out.length; j++) {
            out[j] += a * x[j] + b * y[j];
        }
    }
}
