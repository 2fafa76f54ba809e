package tfm.core.domain;

import java.util.List;
import java.util.SortedMap;
import org.ejml.data.DMatrixRMaj;

/**
 * A square matrix in compressed rows.
 *
 * @param starts row i holds the entries from {@code starts[i]} up to {@code starts[i + 1]}
 */
public record SparseMatrix(int[] starts, int[] columns, double[] values) {

    static SparseMatrix ofRows(List<? extends SortedMap<Integer, Double>> rows) {
        int[] starts = new int[rows.size() + 1];
        for (int i = 0; i < rows.size(); i++) {
            starts[i + 1] = starts[i] + rows.get(i).size();
        }
        return new SparseMatrix(
                starts,
                rows.stream()
                        .flatMap(row -> row.keySet().stream())
                        .mapToInt(Integer::intValue)
                        .toArray(),
                rows.stream()
                        .flatMap(row -> row.values().stream())
                        .mapToDouble(Double::doubleValue)
                        .toArray());
    }

    public int size() {
        return starts.length - 1;
    }

    public DMatrixRMaj toDense() {
        DMatrixRMaj dense = new DMatrixRMaj(size(), size());
        for (int row = 0; row < size(); row++) {
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                dense.set(row, columns[k], values[k]);
            }
        }
        return dense;
    }
}
