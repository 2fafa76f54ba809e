package tfm.io.frames;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Row;
import tfm.io.table.Table;

/** A table with a local date in each row, in any of the ways that times are written. Other columns, such as names, are ignored. */
public final class DateList {
    private static final int MOST_ROWS = 100_000;
    private static final List<TimeFormat> FORMATS = TimeFormat.all();

    private DateList() {}

    /** The first row is a header if no cell has four digits. */
    public static List<LocalDate> read(Table table) {
        List<Row> all = table.rows(MOST_ROWS);
        if (all.size() > MOST_ROWS) {
            throw new InputException("the file has more than the limit of " + MOST_ROWS + " dates");
        }
        Row first = all.get(0);
        boolean header = first.cells().stream().noneMatch(cell -> cell.matches("(?s)(.*\\d){4}.*"));
        List<Row> rows = all.subList(header ? 1 : 0, all.size());
        if (rows.isEmpty()) {
            throw first.error("no cell is a date such as 2019-01-31, and no other row follows");
        }
        int named = header ? first.columnNamed(List.of("date", "ds")) : -1;
        List<List<LocalDate>> columns = (named < 0 ? IntStream.range(0, first.size()) : IntStream.of(named))
                .filter(column -> isDate(rows.get(0).get(column))
                        || isDate(rows.get(rows.size() - 1).get(column)))
                .mapToObj(column -> dates(rows, column))
                .distinct()
                .toList();
        if (columns.size() != 1) {
            throw rows.get(0)
                    .error(
                            columns.isEmpty()
                                    ? "no cell is a date such as 2019-01-31, without a time zone"
                                    : "several columns have dates; list each day in a row of its own, in a column named 'date'");
        }
        return columns.get(0);
    }

    private static List<LocalDate> dates(List<Row> rows, int column) {
        List<TimeFormat> formats = new ArrayList<>(FORMATS);
        for (Row row : rows) {
            formats.removeIf(format -> date(format, row.get(column)).isEmpty());
            if (formats.isEmpty()) {
                throw row.error(Cells.shown(row.get(column))
                        + " is no date, or is written unlike those above it; write dates as 2019-01-31");
            }
        }
        List<List<LocalDate>> readings = formats.stream()
                .map(format -> rows.stream()
                        .map(row -> date(format, row.get(column)).orElseThrow())
                        .toList())
                .distinct()
                .toList();
        if (readings.size() > 1) {
            throw new InputException("the dates can be read day first or month first; write them as 2019-01-31");
        }
        return readings.get(0);
    }

    private static boolean isDate(String cell) {
        return FORMATS.stream().anyMatch(format -> date(format, cell).isPresent());
    }

    private static Optional<LocalDate> date(TimeFormat format, String cell) {
        return format.parse(cell).filter(LocalDateTime.class::isInstance).map(LocalDate::from);
    }
}
