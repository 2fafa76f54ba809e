package tfm.io.domain;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;
import tfm.io.table.Table;

/** A table that lists a domain's nodes, edges or simplices, whole and in memory. */
record DomainTable(Table table, Format format, List<Row> rows) {
    private static final int MOST_ROWS = 5_000_000;

    /** Without the columns that are empty throughout, unless keys may count them. */
    static DomainTable of(Table table, Format format) {
        List<Row> rows = ragged(table, format).rows;
        if (format.settings().given().keySet().stream().anyMatch(key -> key.contains("Column"))) {
            return new DomainTable(table, table.settle(format), rows);
        }
        int[] used = IntStream.range(0, rows.get(0).size())
                .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .toArray();
        return new DomainTable(
                table,
                table.settle(format),
                used.length == rows.get(0).size()
                        ? rows
                        : rows.stream().map(row -> row.select(used)).toList());
    }

    static DomainTable ragged(Table table, Format format) {
        List<Row> rows = table.rows(MOST_ROWS);
        Row last = rows.get(rows.size() - 1);
        if (rows.size() > MOST_ROWS) {
            throw new InputException("the file has more than the limit of " + MOST_ROWS + " rows");
        } else if (rows.size() > 2
                && Cells.isSum(last.get(0))
                && rows.stream()
                                .flatMap(row -> row.cells().stream())
                                .filter(last.get(0)::equals)
                                .count()
                        == 1) {
            throw last.error("the last row starts with " + Cells.shown(last.get(0))
                    + ", so it looks like a spreadsheet's sum; remove it, or move it up if it is data");
        }
        return new DomainTable(table, format, rows);
    }

    /** The position of the node whose id is in a column. */
    static int node(Row row, int column, Layout nodes) {
        int node = nodes.indexOf(row.id(column));
        if (node < 0) {
            throw row.error("the node " + Cells.shown(row.get(column)) + " is not one of the " + nodes.size()
                    + " in domain.nodes or domain.ids, or else in the graph");
        }
        return node;
    }

    Row first() {
        return rows.get(0);
    }

    Header header() {
        return new Header(first(), format);
    }

    /** The cells of a column below the first row. */
    Stream<String> below(int column) {
        return body(true).stream().map(row -> Cells.id(row.get(column)));
    }

    Row last() {
        return rows.get(rows.size() - 1);
    }

    /** What the user has said, or else the guess. */
    boolean hasHeader(BooleanSupplier guess) {
        return Objects.requireNonNullElseGet(
                format.settings().header(),
                () -> !table.isArray()
                        && (Arrays.stream(Role.values()).anyMatch(header()::isUsedBy) || guess.getAsBoolean()));
    }

    /** Whether some column has a word on top of numbers. */
    boolean hasWordOverNumbers() {
        return header().columns()
                .anyMatch(column -> Cells.isWord(first().get(column)) && Cells.isNumber(last().get(column)));
    }

    /** Whether the first row is 0, 1, 2 and so on, as pandas names columns that have no names. */
    boolean startsByCounting() {
        return first().cells().equals(Layout.numbered(first().size()).elements());
    }

    List<Row> body(boolean header) {
        return rows.subList(header ? 1 : 0, rows.size());
    }

    String describe(boolean header) {
        return table.describe() + (table.isArray() ? "" : header ? "; a header" : "; no header");
    }

    String describe(int column, boolean header) {
        return header && !first().get(column).isEmpty()
                ? Cells.shown(first().get(column))
                : Integer.toString(column + 1);
    }
}
