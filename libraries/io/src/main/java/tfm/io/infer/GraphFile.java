package tfm.io.infer;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Layout;
import tfm.io.domain.EdgeFile;
import tfm.io.domain.MatrixFile;
import tfm.io.file.InputFiles;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Tables;

/**
 * The user's graph, as far as a draft needs to know it.
 *
 * @param key the definition's key for such a file
 * @param list null for a matrix
 * @param ids null unless the file names its nodes
 * @param metric whether it is a matrix that looks like distances
 * @param unbounded whether it is a matrix with values above 1, which could be lengths as well as strengths
 */
public record GraphFile(
        Path path,
        Format format,
        String key,
        @Nullable EdgeFile list,
        @Nullable Layout ids,
        int nodes,
        boolean metric,
        boolean unbounded) {
    private static final int JUDGED_NODES = 40;
    private static final int WIDEST_LIST = 12;

    public static GraphFile read(Path path, Format format) {
        return InputFiles.blame(path, () -> {
            Table table = Tables.open(path, format, 0);
            if (EdgeFile.recognizes(table, format) || !isMatrix(table)) {
                EdgeFile list = new EdgeFile(table, format, null);
                return new GraphFile(
                        path, format, "edges", list, list.nodes(), list.nodes().size(), false, false);
            }
            MatrixFile matrix = new MatrixFile(table, format);
            double[][] values = matrix.values();
            return new GraphFile(
                    path,
                    format,
                    isLaplacian(values) ? "laplacian" : "adjacency",
                    null,
                    matrix.ids().orElse(null),
                    values.length,
                    isMetric(values),
                    Arrays.stream(values).flatMapToDouble(Arrays::stream).anyMatch(value -> value > 1));
        });
    }

    /** How many rows a list has, and otherwise 0. */
    int edges() {
        return list == null ? 0 : list.size();
    }

    DomainSettings.Weights weights() {
        return list != null
                ? InputFiles.blame(path, list::meaning)
                : metric ? DomainSettings.Weights.DISTANCE : DomainSettings.Weights.VALUE;
    }

    /** A wider table is a matrix if it is square but for its labels. One of two or three columns must be symmetric too. */
    private static boolean isMatrix(Table table) {
        int width = table.head().get(0).size();
        List<Row> rows = width > WIDEST_LIST ? List.of() : table.rows(width + 1);
        if (width > 3) {
            return width > WIDEST_LIST || Math.abs(rows.size() - width) <= 1;
        }
        return rows.size() == width
                && IntStream.range(0, width * width)
                        .allMatch(cell -> rows.get(cell / width)
                                .get(cell % width)
                                .equals(rows.get(cell % width).get(cell / width)));
    }

    private static boolean isLaplacian(double[][] matrix) {
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).anyMatch(value -> value < 0)
                && IntStream.range(0, matrix.length)
                        .allMatch(i -> IntStream.range(0, matrix.length).allMatch(j -> i == j || matrix[i][j] <= 0));
    }

    /** Distances are 0 on the diagonal alone, and no detour is shorter. Weights rarely are so. */
    private static boolean isMetric(double[][] matrix) {
        int size = Math.min(matrix.length, JUDGED_NODES);
        return Arrays.stream(matrix[0]).distinct().count() > 3
                && IntStream.range(0, size * size).allMatch(pair -> {
                    int from = pair / size;
                    int to = pair % size;
                    return (matrix[from][to] == 0) == (from == to)
                            && IntStream.range(0, size)
                                    .allMatch(via -> matrix[from][to] <= 1.05 * (matrix[from][via] + matrix[via][to]));
                });
    }
}
