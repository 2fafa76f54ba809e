package tfm.core.domain;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import tfm.core.tensor.SparseMatrix;

/** The rank of a boundary matrix, by elimination modulo a large prime, so that no rounding decides it. */
final class Rank {
    private static final long PRIME = Integer.MAX_VALUE;

    private Rank() {}

    /** The entries must be whole numbers. */
    static int of(SparseMatrix matrix) {
        Map<Integer, SortedMap<Integer, Long>> byLastColumn = new HashMap<>();
        for (int i = 0; i < matrix.height(); i++) {
            SortedMap<Integer, Long> row = new TreeMap<>();
            matrix.row(i, (column, value) -> row.put(column, Math.floorMod((long) value, PRIME)));
            while (!row.isEmpty()) {
                SortedMap<Integer, Long> pivot = byLastColumn.putIfAbsent(row.lastKey(), row);
                if (pivot == null) {
                    break;
                }
                cancelLast(row, pivot);
            }
        }
        return byLastColumn.size();
    }

    /** Cross-multiplies, which needs no inverse. */
    private static void cancelLast(SortedMap<Integer, Long> row, SortedMap<Integer, Long> pivot) {
        long own = Objects.requireNonNull(row.get(row.lastKey()));
        long other = Objects.requireNonNull(pivot.get(pivot.lastKey()));
        row.replaceAll((column, value) -> value * other % PRIME);
        pivot.forEach((column, value) -> row.merge(column, (PRIME - own) * value % PRIME, (a, b) -> (a + b) % PRIME));
        row.values().removeIf(value -> value == 0);
    }
}
