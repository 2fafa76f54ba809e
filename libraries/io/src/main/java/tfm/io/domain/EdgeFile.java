package tfm.io.domain;

import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Edge;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Transposed;

/** A table with rows of from, to and an optional value. */
public final class EdgeFile {
    private static final List<String> FROM = List.of(
            "from",
            "source",
            "src",
            "origin",
            "start",
            "fromid",
            "fromnode",
            "fromsensor",
            "sourceid",
            "node1",
            "nodea",
            "upstream");
    private static final List<String> TO = List.of(
            "to",
            "target",
            "dst",
            "destination",
            "end",
            "toid",
            "tonode",
            "tosensor",
            "targetid",
            "node2",
            "nodeb",
            "downstream");
    private static final List<String> VALUE = List.of("weight", "cost", "distance", "dist", "length", "value");

    private final DomainTable listing;
    private final boolean header;
    private final List<Row> rows;
    private final int from;
    private final int to;
    private final int value;

    /** The nodes, if they are known, help to tell a header from an edge. */
    public EdgeFile(Table table, Format format, @Nullable Layout known) {
        listing = DomainTable.of(upright(table), format);
        Row first = listing.first();
        boolean byName =
                namesItsEnds(first) && !Boolean.FALSE.equals(format.settings().header());
        int start = first.get(0).isEmpty() ? 1 : 0;
        if (first.size() - start < 2 || (!byName && first.size() - start > 3)) {
            throw first.error(first.size() + " cells, but an edge is from, to and an optional value"
                    + (first.size() > 3 ? "; name its columns 'from' and 'to'" : ""));
        }
        from = byName ? first.columnNamed(FROM) : start;
        to = byName ? first.columnNamed(TO) : start + 1;
        value = valueColumn(byName);
        header = listing.hasHeader(() -> byName || start > 0 || startsWithNames(known));
        rows = listing.body(header);
        if (rows.isEmpty() && known == null) {
            throw new InputException("the file lists no edges");
        }
    }

    /** Whether a table has the header or the shape of a list, however wide it is. */
    public static boolean recognizes(Table table) {
        return namesItsEnds(table.head().get(0)) || isEdgeIndex(table);
    }

    private static boolean isEdgeIndex(Table table) {
        return table.isArray()
                && table.head().get(0).size() > 3
                && table.rows(2).size() == 2;
    }

    private static boolean namesItsEnds(Row header) {
        return header.columnNamed(FROM) >= 0 && header.columnNamed(TO) >= 0;
    }

    public int size() {
        return rows.size();
    }

    /** Whether the header calls the values lengths. */
    public boolean hasDistances() {
        return header
                && value >= 0
                && Cells.plain(listing.first().get(value)).matches("(cost|dist|len|km|miles|meters).*");
    }

    /** By ascending id if all ids are integers, and otherwise by first appearance. */
    public Layout nodes() {
        List<String> ids = ends(rows).distinct().toList();
        Layout.checkSize(ids.size(), "nodes");
        return new Layout(
                ids.stream().allMatch(Cells::isInteger)
                        ? ids.stream()
                                .sorted(Comparator.comparingLong(Long::parseLong))
                                .toList()
                        : ids);
    }

    String describe() {
        return "%s; edges from column %s to column %s%s"
                .formatted(
                        listing.describe(header),
                        listing.describe(from, header),
                        listing.describe(to, header),
                        value < 0 ? "" : ", with values in column " + listing.describe(value, header));
    }

    List<Edge> edges(Layout nodes, DomainSettings.Weights weights, Consumer<String> notes) {
        if (value < 0 && weights == DomainSettings.Weights.DISTANCE) {
            throw new InputException("'weights: distance' needs a third column with the distances");
        }
        boolean weighted = value >= 0 && weights != DomainSettings.Weights.NONE;
        Layout named = asNamed(nodes, notes);
        return rows.stream()
                .map(row -> new Edge(
                        DomainTable.node(row, from, named),
                        DomainTable.node(row, to, named),
                        weighted ? row.number(value) : 1))
                .toList();
    }

    /** The nodes as this file names them. If it has none of their ids, it may count them, and then its ends show from where. */
    private Layout asNamed(Layout nodes, Consumer<String> notes) {
        if (ends(rows).allMatch(id -> nodes.indexOf(id) < 0 && Cells.isInteger(id))) {
            LongSummaryStatistics span = ends(rows).mapToLong(Long::parseLong).summaryStatistics();
            if (span.getMin() == 0
                    ? span.getMax() < nodes.size()
                    : span.getMin() > 0 && span.getMax() == nodes.size()) {
                int base = span.getMin() == 0 ? 0 : 1;
                notes.accept(
                        "the edges name none of the nodes' ids, so their numbers are taken as positions from " + base);
                return new Layout(IntStream.range(base, base + nodes.size())
                        .mapToObj(Integer::toString)
                        .toList());
            }
        }
        return nodes;
    }

    private boolean startsWithNames(@Nullable Layout known) {
        Row first = listing.first();
        List<Row> rest = listing.body(true);
        List<String> top = List.of(first.id(from), first.id(to));
        if (rest.isEmpty()
                || (known != null
                        && top.stream().allMatch(id -> known.indexOf(id) >= 0)
                        && !listing.startsByCounting())) {
            return false;
        } else if (IntStream.range(0, first.size())
                .anyMatch(
                        i -> Cells.isWord(first.get(i)) && rest.stream().noneMatch(row -> Cells.isWord(row.get(i))))) {
            return true;
        }
        return (List.of("u v", "i j").contains(String.join(" ", top))
                        && ends(rest).noneMatch(top::contains))
                || standsApart(top, rest, known);
    }

    /** Two ids that look unlike all others may be the names of the columns. */
    private boolean standsApart(List<String> top, List<Row> rest, @Nullable Layout known) {
        boolean counting = listing.startsByCounting();
        Set<String> looks = ends(rest).map(EdgeFile::look).collect(Collectors.toSet());

        boolean strange =
                (value < 0 || counting) && top.stream().map(EdgeFile::look).noneMatch(looks::contains);
        if (strange && known != null) {
            return top.stream().allMatch(id -> known.indexOf(id) < 0);
        } else if (strange && counting && ends(rest).allMatch(Cells::isWord)) {
            return true;
        } else if ((counting && hasOnlyDecimals(rest))
                || (strange && rest.size() > 1 && (counting || !Cells.isInteger(top.get(0))))) {
            throw listing.format()
                    .doubt(
                            listing.first().place() + " is unlike the others, so it could be a header or an edge",
                            "header",
                            "true",
                            "false");
        }
        return false;
    }

    private boolean hasOnlyDecimals(List<Row> some) {
        return value >= 0
                && (some.size() > 3 || some.get(0).get(value).endsWith(".0"))
                && some.stream().noneMatch(row -> Cells.isInteger(row.get(value)));
    }

    /** PyTorch Geometric keeps its edges in two rows. */
    private static Table upright(Table table) {
        return isEdgeIndex(table) ? Transposed.of(table) : table;
    }

    private int valueColumn(boolean byName) {
        int named = byName ? listing.first().columnNamed(VALUE) : -1;
        return named >= 0
                ? named
                : IntStream.range(Math.max(from, to) + 1, listing.first().size())
                        .filter(column -> !Cells.plain(listing.first().get(column))
                                .matches("(edge|link|road)?(id|key)|index|name"))
                        .filter(column ->
                                !byName || listing.body(true).stream().anyMatch(row -> Cells.isNumber(row.get(column))))
                        .findFirst()
                        .orElse(-1);
    }

    /** Ids of one scheme look alike, as S12 and S34 do. */
    private static String look(String id) {
        return id.replaceAll("\\p{L}", "a").replaceAll("\\d", "9");
    }

    private Stream<String> ends(List<Row> some) {
        return some.stream().flatMap(row -> Stream.of(row.id(from), row.id(to)));
    }
}
