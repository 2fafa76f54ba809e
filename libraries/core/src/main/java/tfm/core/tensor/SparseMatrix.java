package tfm.core.tensor;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A matrix in compressed rows, with ascending columns and no stored zeros.
 *
 * @param starts row i holds the entries from {@code starts[i]} up to {@code starts[i + 1]}
 */
public record SparseMatrix(int width, int[] starts, int[] columns, double[] values) {
    /** Takes the entries of one row. Those in the same column add up. */
    @FunctionalInterface
    public interface Row {
        void add(int column, double value);
    }

    /** Calls {@code entries} for each row in turn. */
    public static SparseMatrix of(int height, int width, ObjIntConsumer<Row> entries) {
        int[] starts = new int[height + 1];
        IntStream.Builder columns = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (int row = 0; row < height; row++) {
            SortedMap<Integer, Double> sums = new TreeMap<>();
            entries.accept((column, value) -> sums.merge(column, value, Double::sum), row);
            sums.values().removeIf(value -> value == 0);
            sums.keySet().forEach(columns::add);
            sums.values().forEach(values::add);
            starts[row + 1] = starts[row] + sums.size();
        }
        return new SparseMatrix(
                width, starts, columns.build().toArray(), values.build().toArray());
    }

    public int height() {
        return starts.length - 1;
    }

    /** Hands over the entries of a row. */
    public void row(int row, Row entries) {
        for (int k = starts[row]; k < starts[row + 1]; k++) {
            entries.add(columns[k], values[k]);
        }
    }

    public SparseMatrix transposed() {
        int[] newStarts = new int[width + 1];
        Arrays.stream(columns).forEach(column -> newStarts[column + 1]++);
        Arrays.parallelPrefix(newStarts, Integer::sum);
        int[] next = newStarts.clone();
        SparseMatrix transposed =
                new SparseMatrix(height(), newStarts, new int[columns.length], new double[values.length]);
        for (int row = 0; row < height(); row++) {
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                int place = next[columns[k]]++;
                transposed.columns[place] = row;
                transposed.values[place] = values[k];
            }
        }
        return transposed;
    }

    public SparseMatrix times(SparseMatrix right) {
        return of(
                height(),
                right.width,
                (out, row) -> row(
                        row,
                        (middle, factor) -> right.row(middle, (column, value) -> out.add(column, factor * value))));
    }

    public SparseMatrix times(double factor) {
        return new SparseMatrix(
                width,
                starts,
                columns,
                Arrays.stream(values).map(value -> factor * value).toArray());
    }

    public SparseMatrix plus(SparseMatrix other) {
        return of(height(), width, (out, row) -> {
            row(row, out);
            other.row(row, out);
        });
    }

    /**
     * No eigenvalue of a square matrix is larger in size. For any positive x, none exceeds the largest ratio of |A| x
     * to x, and a few steps of the power method make that tight.
     */
    public double eigenvalueBound() {
        double[] x = new double[width];
        Arrays.fill(x, 1);
        double bound = 0;
        for (int step = 0; step < 20 && values.length > 0; step++) {
            double[] before = x.clone();
            double[] image = new double[width];
            for (int row = 0; row < width; row++) {
                for (int k = starts[row]; k < starts[row + 1]; k++) {
                    image[row] += Math.abs(values[k]) * before[columns[k]];
                }
            }
            double ratio = IntStream.range(0, width)
                    .mapToDouble(i -> image[i] / before[i])
                    .max()
                    .orElseThrow();
            Arrays.setAll(x, i -> Math.max(1e-100, image[i] / ratio));
            bound = ratio;
        }
        return bound;
    }

    public DMatrixRMaj toDense() {
        DMatrixRMaj dense = new DMatrixRMaj(height(), width);
        IntStream.range(0, height()).forEach(row -> row(row, (column, value) -> dense.set(row, column, value)));
        return dense;
    }
}
