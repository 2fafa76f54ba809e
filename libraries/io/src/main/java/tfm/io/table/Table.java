package tfm.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import tfm.core.definition.StreamDefinition;

/** The rows of a file. They are read anew for each scan, so a table of any length takes little memory. */
public interface Table {
    /** The most cells in a row: a frame's values, and a few labels. */
    int MOST_CELLS = StreamDefinition.MAX_VALUES + 16;

    /** The first rows, without blank ones. There is at least one. */
    List<Row> head();

    /** Hands over each row until the visitor returns false. Rows of only separators are among them. */
    void scan(Predicate<Row> visitor);

    /** How it is read, such as "semicolon-separated UTF-8 text". */
    String describe();

    /** Whether it is an array, which has numbers alone. */
    boolean isArray();

    /** How many rows before the data were taken for titles or units. */
    default int skippedRows() {
        return 0;
    }

    /** With what the file's format settles by itself. */
    default Format settle(Format given) {
        return given;
    }

    /** The last comment before the rows, if it has a cell for each column. NumPy writes its header so. */
    default Optional<Row> commentedHeader() {
        return Optional.empty();
    }

    /** The rows that are not blank, but no more than one past the limit. */
    default List<Row> rows(int limit) {
        List<Row> rows = new ArrayList<>();
        scan(row -> row.isBlank() || (rows.add(row) && rows.size() <= limit));
        return rows;
    }
}
