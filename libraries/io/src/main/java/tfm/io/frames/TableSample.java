package tfm.io.frames;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tfm.core.definition.TableSettings;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.WithoutUnits;

/** The first rows of a text table, and what they say of its columns. */
record TableSample(Table table, Format format, Columns expected, Row first, List<Row> body) {
    private static final List<String> INDEX_NAMES = List.of("index", "idx", "row", "unnamed0", "unnamed01");

    /** The body is what follows the first row, or that row itself if it is the only one. */
    static TableSample of(Table whole, Format format, Columns expected) {
        Table table = WithoutUnits.of(whole);
        List<Row> head = table.head();
        return new TableSample(
                table,
                whole.settle(format),
                expected,
                head.get(0),
                head.stream().skip(head.size() > 1 ? 1 : 0).toList());
    }

    Header header() {
        return new Header(first, format);
    }

    TableSettings settings() {
        return format.settings();
    }

    /** Those that the user has not left out. */
    IntStream columns() {
        return header().columns();
    }

    /** Whether all cells of the body pass. */
    boolean all(int column, Predicate<String> test) {
        return body.stream().allMatch(row -> test.test(row.get(column)));
    }

    /** Whether more than half of them do, so that one wrong cell gets an error of its own. */
    boolean most(int column, Predicate<String> test) {
        return 2 * body.stream().filter(row -> test.test(row.get(column))).count() > body.size();
    }

    /** Whether the first row names a column so, and that is not an element's id. */
    boolean isNamed(int column, Predicate<String> names) {
        return !Boolean.FALSE.equals(settings().header())
                && names.test(Cells.plain(first.get(column)))
                && !expected.isElement(first.get(column));
    }

    boolean isNamed(int column, Role role) {
        return isNamed(column, role::isName);
    }

    /** Empty in the first row and in the body, as after a separator at each line's end. */
    boolean isVoid(int column) {
        return first.get(column).isEmpty() && all(column, String::isEmpty);
    }

    /** By its name, or by pandas' lack of one over whole numbers, which ascend unless the row is surely a header. */
    boolean isIndex(int column) {
        return isNamed(column, INDEX_NAMES::contains)
                || first.get(column).equals("#")
                || (column == 0
                        && first.get(0).isEmpty()
                        && (steps(0).allMatch(step -> step > 0)
                                || (all(0, Cells::isInteger)
                                        && first.cells().stream()
                                                .anyMatch(cell -> Cells.isWord(cell) && !Cells.isDate(cell)))));
    }

    /** Ends a question, whose cause may be a column in the wrong role. */
    String otherRoles() {
        return format.hint("names the ids of a table with a row for each reading", Role.ELEMENT.key(), "C")
                + format.hint("the columns that make up a time", Role.TIME.key(), "C,D");
    }

    /** Whether the body counts up by one. */
    boolean counts(int column) {
        return steps(column).allMatch(step -> step == 1);
    }

    boolean repeats(int column) {
        return body.stream().map(row -> row.get(column)).distinct().count() < body.size();
    }

    /** From each of a column's integers to the next, or one of -1 if it has anything else. */
    LongStream steps(int column) {
        return all(column, Cells::isInteger)
                ? IntStream.range(1, body.size())
                        .mapToLong(row -> Long.parseLong(body.get(row).get(column))
                                - Long.parseLong(body.get(row - 1).get(column)))
                : LongStream.of(-1);
    }
}
