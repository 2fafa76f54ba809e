package tfm.learning.forecast;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.statistics.Matrices;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** Whom each value hears from in the flow's network. */
final class Messages {
    private static final int NEIGHBORS = 6;
    private static final int CORRELATED = 4;

    private Messages() {}

    /** Its nearest neighbors in the graph, and on few enough values those whose scores go most with its own. Scores are [value, origin, step]. */
    static List<SparseMatrix> of(SignalStream stream, Tensor scores) {
        int values = stream.values();
        int channels = stream.layout().channels();
        // On edges and triangles the sign of an entry tells the orientation.
        SparseMatrix graph = SparseMatrix.of(
                values,
                values,
                (row, value) -> stream.domain()
                        .laplacian()
                        .row(value / channels, (other, entry) -> row.add(other * channels + value % channels, -entry)));
        if (values > WhiteningFit.MOST_CORRELATED) {
            return List.of(strongest(graph, NEIGHBORS));
        }
        Tensor rows = Tensor.matrix(values, scores.size() / values, scores.data());
        float[][] products = Matrices.product(rows, rows.transposed());
        SparseMatrix alike = SparseMatrix.of(
                values,
                values,
                (row, value) -> IntStream.range(0, values)
                        .filter(other -> products[value][other] > 0)
                        .forEach(other -> row.add(
                                other, Math.pow(products[value][other] / Math.sqrt(products[other][other]), 3))));
        return List.of(strongest(graph, NEIGHBORS), strongest(alike, CORRELATED));
    }

    /** Each row's largest entries beside the diagonal, with sizes that add up to 1. */
    private static SparseMatrix strongest(SparseMatrix weights, int count) {
        return SparseMatrix.of(weights.height(), weights.width(), (out, row) -> {
            List<Integer> kept = IntStream.range(weights.starts()[row], weights.starts()[row + 1])
                    .filter(k -> weights.columns()[k] != row)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -Math.abs(weights.values()[k])))
                    .limit(count)
                    .toList();
            double sum = kept.stream()
                    .mapToDouble(k -> Math.abs(weights.values()[k]))
                    .sum();
            kept.forEach(k -> out.add(weights.columns()[k], weights.values()[k] / sum));
        });
    }
}
