package tfm.io.frames;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.io.table.Format;
import tfm.io.table.Table;
import tfm.io.table.Tables;
import tfm.io.table.Transposed;

/** The frames of a table, with their values in the domain's order. */
public interface FrameTable {
    /** Takes a frame, whose time is null if the table has none, and returns whether to go on. */
    interface Visitor {
        boolean visit(@Nullable Instant time, float[] values);
    }

    Table table();

    /** The length of a frame. */
    int values();

    /** The table's own id of each value, if it has ids. */
    Optional<List<String>> names();

    boolean hasTimes();

    /** What was decided, for the user. */
    String describe();

    void scan(Visitor visitor);

    /** Works out whether the table is wide or long, and which way it lies. */
    static FrameTable open(Path file, Format format, Columns expected) {
        Table table = Tables.open(file, format, expected.values());
        Boolean transposed = format.settings().transpose();
        if (transposed != null) {
            return of(transposed ? Transposed.of(table) : table, format, expected);
        }
        try {
            return of(table, format, expected);
        } catch (ColumnMismatchException upright) {
            int values = expected.values();
            int rows = values == 0 ? 0 : table.rows(values + 1).size();
            if (rows != values && (rows != values + 1 || table.isArray())) {
                throw upright;
            }
            try {
                return of(Transposed.of(table), format, expected);
            } catch (InputException e) {
                throw upright;
            }
        }
    }

    private static FrameTable of(Table table, Format format, Columns expected) {
        if (table.isArray()) {
            return WideTable.ofArray(table, format, expected);
        }
        TableSample survey = TableSample.of(table, format, expected);
        Optional<TimeColumn> time = TimeColumn.find(survey);
        if (time.isEmpty()) {
            WideColumns.checkNotLong(survey);
        }
        return time.flatMap(found -> LongColumns.find(survey, found)
                        .<FrameTable>map(columns -> new LongTable(survey, found, columns)))
                .orElseGet(() -> WideTable.ofText(survey, time.orElse(null)));
    }
}
