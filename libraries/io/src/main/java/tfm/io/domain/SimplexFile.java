package tfm.io.domain;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Tables;

/** A table with the nodes of one simplex in each row. Shorter rows may end early or in empty cells. */
final class SimplexFile {
    private static final int MOST_NODES = 16;

    private SimplexFile() {}

    /** A first row in which no cell is a node is a header, and so is 0,1,2 after pandas' unnamed index. */
    static List<List<Integer>> read(Path file, Layout nodes, boolean triangles, Consumer<String> notes) {
        DomainTable listing = DomainTable.ragged(Tables.openRagged(file, Format.NONE), Format.NONE);
        Row first = listing.first();
        boolean indexed = first.get(0).isEmpty();
        boolean header = indexed
                || listing.table().settle(Format.NONE).settings().header() != null
                || first.cells().stream().allMatch(cell -> !Cells.isNumber(cell) && nodes.indexOf(cell) < 0);
        if (listing.body(header).isEmpty()) {
            throw first.error("no cell is a node, and no other row follows");
        }
        notes.accept(listing.describe(header));
        return listing.body(header).stream()
                .map(row -> simplex(row, indexed ? 1 : 0, nodes, triangles))
                .filter(simplex -> simplex.size() > 1)
                .toList();
    }

    private static List<Integer> simplex(Row row, int from, Layout nodes, boolean triangle) {
        int end = row.size();
        while (end > from && Cells.isMissing(row.get(end - 1)) && nodes.indexOf(row.get(end - 1)) < 0) {
            end--;
        }
        if (triangle ? end - from != 3 : end - from > MOST_NODES) {
            throw row.error((end - from) + " cells, but "
                    + (triangle ? "a triangle is three nodes" : "a simplex has at most " + MOST_NODES + " nodes"));
        }
        return IntStream.range(from, end)
                .mapToObj(column -> DomainTable.node(row, column, nodes))
                .toList();
    }
}
