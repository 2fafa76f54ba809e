package tfm.io.table;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.InputException;

/** The cells of a row, as text and as numbers. */
public interface Row {
    int size();

    /** Without spaces around it. */
    String get(int column);

    /** NaN for a missing value. */
    double number(int column);

    /** Such as "line 7". */
    String place();

    default List<String> cells() {
        return IntStream.range(0, size()).mapToObj(this::get).toList();
    }

    default boolean isBlank() {
        return IntStream.range(0, size()).allMatch(column -> get(column).isEmpty());
    }

    /** The column whose cell is the first of these {@link Cells#plain} names that the row has, or -1. */
    default int columnNamed(List<String> names) {
        List<String> plain = cells().stream().map(Cells::plain).toList();
        return names.stream()
                .mapToInt(plain::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** The cell as an id, which it must have. */
    default String id(int column) {
        if (get(column).isEmpty()) {
            throw error("column " + (column + 1) + " has no id");
        }
        return Cells.id(get(column));
    }

    default InputException error(String problem) {
        return new InputException(place() + ": " + problem);
    }

    /** With only these columns. */
    default Row select(int[] columns) {
        Row whole = this;
        return new Row() {
            @Override
            public int size() {
                return columns.length;
            }

            @Override
            public String get(int column) {
                return whole.get(columns[column]);
            }

            @Override
            public double number(int column) {
                return whole.number(columns[column]);
            }

            @Override
            public String place() {
                return whole.place();
            }
        };
    }
}
