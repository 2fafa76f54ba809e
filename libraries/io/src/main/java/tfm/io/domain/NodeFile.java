package tfm.io.domain;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.io.frames.FrameTable;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Tables;
import tfm.io.table.Transposed;

/** A table with a row for each node, in the order of the frames' columns. */
public record NodeFile(Layout layout, boolean named, NodePositions places) {

    NodeFile(Layout layout, boolean named) {
        this(layout, named, NodePositions.NONE);
    }

    /** Only positions, for a domain whose files name no node. */
    static NodeFile unnamed(int count) {
        Layout.checkSize(count, "nodes");
        return new NodeFile(Layout.numbered(count), false);
    }

    /** Takes the ids from a column with a usual name, else from the first that is no coordinate, else by counting. */
    public static NodeFile read(Path file, Format format, Consumer<String> notes) {
        DomainTable listing = DomainTable.of(open(file, format), format);
        Row first = listing.first();
        int column = listing.header().find(Role.ID);
        boolean given = listing.header().given(Role.ID).isPresent();
        boolean header = listing.hasHeader(() -> (column >= 0 && !given)
                || first.get(0).isEmpty()
                || listing.hasWordOverNumbers()
                || hasPositionsOnTop(listing));
        List<Row> nodes = listing.body(header);
        int ids = column >= 0 || given
                ? column
                : listing.header()
                        .columns()
                        .filter(i -> !header
                                || first.size() == 1
                                || !(Role.COORDINATES.isName(first.get(i))
                                        || Cells.plain(first.get(i)).matches("|index|unnamed0")))
                        .filter(i -> nodes.stream()
                                .map(row -> row.id(i))
                                .allMatch(id -> Cells.isInteger(id) || !Cells.isNumber(id)))
                        .findFirst()
                        .orElse(-1);
        notes.accept(listing.describe(header)
                + (ids < 0
                        ? "; no ids, so the nodes are numbered"
                        : "; ids in column " + listing.describe(ids, header)));
        return of(nodes, ids).at(header ? NodePositions.of(first, nodes, ids) : NodePositions.NONE);
    }

    /** The columns of frames. */
    public static NodeFile of(FrameTable frames) {
        return frames.names().map(ids -> new NodeFile(new Layout(ids), true)).orElseGet(() -> unnamed(frames.values()));
    }

    /** With the ids of a column, or with none if that is −1. */
    static NodeFile of(List<Row> nodes, int ids) {
        NodeFile counted = unnamed(nodes.size());
        return ids < 0
                ? counted
                : new NodeFile(new Layout(nodes.stream().map(row -> row.id(ids)).toList()), true);
    }

    /** With these places where it has none of its own. */
    NodeFile at(NodePositions other) {
        return new NodeFile(layout, named, places.equals(NodePositions.NONE) ? other : places.or(other));
    }

    /** For each of the wanted nodes its position here: by id if both have ids. */
    public int[] positionsOf(NodeFile wanted, String what) {
        BitSet taken = new BitSet();
        return IntStream.range(0, layout.size())
                .map(node -> {
                    String id = wanted.layout.elements().get(node);
                    int position = wanted.named && named ? layout.indexOf(id) : node;
                    if (position < 0 || taken.get(position)) {
                        throw new InputException("there is no " + what + " for the node " + Cells.shown(id));
                    }
                    taken.set(position);
                    return position;
                })
                .toArray();
    }

    /** pandas names the columns 0, 1 and so on. A node 0 would be among other small numbers. */
    private static boolean hasPositionsOnTop(DomainTable listing) {
        if (!listing.startsByCounting() || listing.rows().size() == 1) {
            return false;
        } else if (listing.below(0)
                .allMatch(id -> Cells.isInteger(id)
                        && Long.parseLong(id) > listing.rows().size())) {
            throw listing.format()
                    .doubt(
                            listing.first().place() + " has 0, which could be a node or the header that pandas writes",
                            "header",
                            "true",
                            "false");
        }
        return listing.below(0).noneMatch(Cells::isNumber);
    }

    /** A plain list may have names with spaces in them, or stand on one line. */
    private static Table open(Path file, Format format) {
        Table lines = Tables.openRagged(
                file, format.settings().separator() == null ? format.with("separator", "comma") : format);
        Table table = !lines.isArray() && hasWholeNames(lines.head()) ? lines : Tables.open(file, format, 0);
        return table.rows(1).size() == 1 && new Header(table.head().get(0), format).find(Role.ID) < 0
                ? Transposed.of(table)
                : table;
    }

    /** Columns between spaces would be equally many in each line, and have numbers in one and ids in the first. */
    private static boolean hasWholeNames(List<Row> lines) {
        List<List<String>> words =
                lines.stream().map(line -> List.of(line.get(0).split(" +", -1))).toList();
        return lines.size() > 1
                && lines.stream()
                        .allMatch(line -> line.size() == 1 && !line.get(0).matches("(?s).*[\t;|].*"))
                && (words.stream().flatMap(List::stream).noneMatch(Cells::isNumber)
                        || (words.stream().noneMatch(line -> Cells.isNumber(line.get(0)))
                                && (words.stream().map(List::size).distinct().count() > 1
                                        || words.stream()
                                                        .map(line -> line.get(0))
                                                        .distinct()
                                                        .count()
                                                < words.size())));
    }
}
