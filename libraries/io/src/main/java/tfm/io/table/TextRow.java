package tfm.io.table;

import java.util.List;

/** The cells of a line, and how its table writes numbers. */
record TextRow(long line, List<String> cells, Numbers numbers) implements Row {
    @Override
    public int size() {
        return cells.size();
    }

    @Override
    public String get(int column) {
        return cells.get(column);
    }

    @Override
    public double number(int column) {
        return numbers.parse(this, column);
    }

    @Override
    public String place() {
        return "line " + line;
    }
}
