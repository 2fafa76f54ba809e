package tfm.cli.files;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.domain.Layout;

/** A table with the nodes of one simplex in each row. Shorter rows may end early or in empty cells. */
final class SimplexFile {
    private static final int MOST_NODES = 16;

    private SimplexFile() {}

    /** A first row in which no cell is a node is a header, and so is 0,1,2 after pandas' unnamed index. */
    static List<List<Integer>> parse(byte[] file, Layout nodes, boolean triangles) {
        List<Row> rows = Row.ragged(file);
        Row first = rows.get(0);
        boolean indexed = first.get(0).isEmpty();
        boolean header =
                indexed || first.cells().stream().allMatch(cell -> Row.isWord(cell) && nodes.indexOf(cell) < 0);
        return rows.stream()
                .skip(header ? 1 : 0)
                .map(row -> simplex(row, indexed ? 1 : 0, nodes, triangles))
                .filter(simplex -> simplex.size() > 1)
                .toList();
    }

    private static List<Integer> simplex(Row row, int from, Layout nodes, boolean triangle) {
        int end = row.size();
        while (end > from && Row.isMissing(row.get(end - 1)) && nodes.indexOf(row.get(end - 1)) < 0) {
            end--;
        }
        if (triangle ? end - from != 3 : end - from > MOST_NODES) {
            throw row.error((end - from) + " cells, but "
                    + (triangle ? "a triangle is three nodes" : "a simplex has at most " + MOST_NODES + " nodes"));
        }
        return IntStream.range(from, end)
                .mapToObj(column -> row.node(column, nodes))
                .toList();
    }
}
