package tfm.io.domain;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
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
import tfm.io.table.AttributeColumns;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Transposed;

/** A table with rows of from, to and an optional value. */
public final class EdgeFile {

    private final DomainTable listing;
    private final EdgeColumns columns;
    private final boolean header;
    private final List<Row> rows;
    private final int from;
    private final int to;
    private final int value;

    /** The nodes, if they are known, help to tell a header from an edge. */
    public EdgeFile(Table table, Format format, @Nullable Layout known) {
        DomainTable plain = DomainTable.of(upright(table), format);
        listing = new DomainTable(plain.table(), plain.format(), AttributeColumns.expanded(plain.rows()));
        columns = EdgeColumns.of(listing);
        from = columns.from();
        to = columns.to();
        value = columns.value(DomainSettings.Weights.VALUE);
        header = listing.hasHeader(
                () -> columns.named() || listing.first().get(0).isEmpty() || startsWithNames(known));
        rows = listing.body(header);
        if (rows.isEmpty() && known == null) {
            throw new InputException("the file lists no edges");
        }
    }

    /** Whether a table has the header or the shape of a list, however wide it is. */
    public static boolean recognizes(Table table, Format format) {
        DomainTable head = new DomainTable(table, format, table.head());
        Header header = head.header();
        return header.given(Role.FROM).isPresent()
                || isEdgeIndex(table)
                || EdgeColumns.byName(head).isPresent();
    }

    private static boolean isEdgeIndex(Table table) {
        return table.isArray()
                && table.head().get(0).size() > 3
                && table.rows(2).size() == 2;
    }

    public int size() {
        return rows.size();
    }

    /** How many pairs of nodes are joined, by one row or several. */
    public long pairs() {
        return rows.stream()
                .map(row -> Stream.of(row.id(from), row.id(to)).collect(Collectors.toSet()))
                .filter(pair -> pair.size() == 2)
                .distinct()
                .count();
    }

    /** What the values are, by their column's name, by zeros from each node to itself alone, or by lying within 0 and 1. */
    public DomainSettings.Weights meaning() {
        int column = value >= 0 && columns.meaning(value).isPresent()
                ? value
                : columns.value(DomainSettings.Weights.DISTANCE);
        Optional<DomainSettings.Weights> named = column >= 0 && header ? columns.meaning(column) : Optional.empty();
        if (column < 0 || named.isPresent()) {
            return named.orElse(DomainSettings.Weights.VALUE);
        }
        DoubleSummaryStatistics values =
                rows.stream().mapToDouble(row -> row.number(column)).summaryStatistics();
        if (values.getMin() == 0
                && rows.stream().allMatch(row -> row.id(from).equals(row.id(to)) == (row.number(column) == 0))) {
            return DomainSettings.Weights.DISTANCE;
        } else if (values.getMax() > 1 && values.getMin() < values.getMax()) {
            throw new InputException(
                    "%s has values from %s to %s, which could be lengths or strengths; settle it with --weights distance, --weights value or --weights none"
                            .formatted(listing.header().describe(column, header), values.getMin(), values.getMax()));
        }
        return DomainSettings.Weights.VALUE;
    }

    /** The column that gives each row one of these ids, as {@code idColumn} takes it. */
    public Optional<String> columnOf(List<String> ids) {
        Layout wanted = new Layout(ids);
        return listing.header()
                .columns()
                .filter(column -> column != from && column != to)
                .filter(column -> rows.stream()
                                .mapToInt(row -> wanted.indexOf(Cells.id(row.get(column))))
                                .filter(index -> index >= 0)
                                .distinct()
                                .count()
                        == ids.size())
                .mapToObj(column -> listing.header().name(column, header))
                .findFirst();
    }

    /** The ids of the rows that are no self-loops, if {@code idColumn} gives them any. */
    Optional<List<String>> linkIds() {
        return listing.header()
                .given(Role.ID)
                .flatMap(given -> given.stream().findFirst())
                .map(column -> rows.stream()
                        .filter(row -> !row.id(from).equals(row.id(to)))
                        .map(row -> row.id(column))
                        .toList());
    }

    /** By ascending id if all ids are integers, and otherwise by first appearance. Of ids that look the same, the first counts. */
    public Layout nodes() {
        List<String> ids = List.copyOf(ends(rows)
                .collect(Collectors.toMap(Layout::spelling, id -> id, (first, later) -> first, LinkedHashMap::new))
                .values());
        Layout.checkSize(ids.size(), "nodes");
        return new Layout(
                ids.stream().allMatch(Cells::isInteger)
                        ? ids.stream()
                                .sorted(Comparator.comparingLong(Long::parseLong))
                                .toList()
                        : ids);
    }

    String describe(DomainSettings.Weights weights) {
        int column = weights == DomainSettings.Weights.NONE ? -1 : columns.value(weights);
        return "%s; edges from column %s to column %s%s"
                .formatted(
                        listing.describe(header),
                        listing.describe(from, header),
                        listing.describe(to, header),
                        column < 0 ? "" : ", with values in column " + listing.describe(column, header));
    }

    List<Edge> edges(Layout nodes, DomainSettings.Weights weights, Consumer<String> notes) {
        int column = columns.value(weights);
        if (column < 0 && weights == DomainSettings.Weights.DISTANCE) {
            throw new InputException("'weights: distance' needs a third column with the distances");
        }
        boolean weighted = column >= 0 && weights != DomainSettings.Weights.NONE;
        if (weighted
                && header
                && weights == DomainSettings.Weights.VALUE
                && columns.meaning(column).equals(Optional.of(DomainSettings.Weights.DISTANCE))) {
            notes.accept(
                    "the values look like lengths, but larger ones tie nodes more strongly; 'weights: distance' turns that around");
        }
        Layout named = asNamed(nodes, notes);
        return rows.stream()
                .map(row -> new Edge(
                        DomainTable.node(row, from, named),
                        DomainTable.node(row, to, named),
                        weighted ? row.number(column) : 1))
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
        } else if (listing.header()
                .columns()
                .anyMatch(
                        i -> Cells.isWord(first.get(i)) && rest.stream().noneMatch(row -> Cells.isWord(row.get(i))))) {
            return true;
        }
        return standsApart(top, rest, known);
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

    /** Ids of one scheme look alike, as S12 and S34 do. */
    private static String look(String id) {
        return id.replaceAll("\\p{L}", "a").replaceAll("\\d", "9");
    }

    private Stream<String> ends(List<Row> some) {
        return some.stream().flatMap(row -> Stream.of(row.id(from), row.id(to)));
    }
}
