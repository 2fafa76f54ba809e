package tfm.io.table;

import java.util.List;
import java.util.function.Predicate;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;

/** A table with its rows and columns changed over. Errors still name the file's own lines. */
public record Transposed(Table original, List<Row> lines) implements Table {
    private static final int HEAD_CELLS = 50_000;

    public static Transposed of(Table table) {
        List<Row> lines = table.rows(MOST_CELLS);
        if (lines.size() > MOST_CELLS) {
            throw new InputException(
                    "transposed, a frame would have more than the limit of " + StreamDefinition.MAX_VALUES + " values");
        }
        return new Transposed(table, lines);
    }

    private record Column(List<Row> lines, int index) implements Row {
        @Override
        public int size() {
            return lines.size();
        }

        @Override
        public String get(int column) {
            return lines.get(column).get(index);
        }

        @Override
        public double number(int column) {
            return lines.get(column).number(index);
        }

        @Override
        public String place() {
            return "column " + (index + 1);
        }
    }

    @Override
    public List<Row> head() {
        return rows(Math.max(12, HEAD_CELLS / lines.size()));
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        int column = 0;
        while (column < lines.get(0).size() && visitor.test(new Column(lines, column))) {
            column++;
        }
    }

    @Override
    public String describe() {
        return original.describe() + ", transposed so that each of its " + lines.size() + " rows is a column";
    }

    @Override
    public boolean isArray() {
        return original.isArray();
    }
}
