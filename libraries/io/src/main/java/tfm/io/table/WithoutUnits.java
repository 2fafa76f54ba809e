package tfm.io.table;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A table without the rows of units that loggers write under the header.
 *
 * @param units where those stand
 */
public record WithoutUnits(Table original, List<String> units) implements Table {
    private static final int MOST = 3;

    /** Such a row has no number or time, and a word above a column of numbers. */
    public static Table of(Table table) {
        List<Row> head = table.head();
        Row last = head.get(head.size() - 1);
        List<String> top = head.get(0).cells();
        boolean headed =
                top.stream().allMatch(cell -> Cells.isInteger(cell) || !(Cells.isNumber(cell) || Cells.isDate(cell)))
                        && Set.copyOf(top).size() > top.size() / 2;
        List<String> units = head.stream()
                .skip(1)
                .limit(MOST)
                .takeWhile(row -> headed
                        && row.cells().stream()
                                .noneMatch(cell -> Cells.isNumber(cell)
                                        || Cells.isDate(cell)
                                        || Cells.isClock(cell)
                                        || cell.startsWith("#"))
                        && IntStream.range(0, row.size())
                                .anyMatch(column -> Cells.isWord(row.get(column)) && Cells.isNumber(last.get(column))))
                .map(Row::place)
                .toList();
        return units.isEmpty() ? table : new WithoutUnits(table, units);
    }

    @Override
    public List<Row> head() {
        return original.head().stream()
                .filter(row -> !units.contains(row.place()))
                .toList();
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        original.scan(row -> units.contains(row.place()) || visitor.test(row));
    }

    @Override
    public String describe() {
        return original.describe() + "; " + String.join(" and ", units) + " skipped as units";
    }

    @Override
    public int skippedRows() {
        return original.skippedRows() + units.size();
    }

    @Override
    public boolean isArray() {
        return false;
    }
}
