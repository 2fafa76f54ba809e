package tfm.io.frames;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.history.CovariateNames;
import tfm.core.tensor.Tensor;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Tables;

/** The columns of a table that hold covariates. Its others may hold anything, as a weather service's do. */
record CovariateColumns(TableSample survey, TimeColumn time, int[] used, List<String> unused) implements FrameTable {
    private static final Map<String, Double> FLAGS = Map.of("true", 1.0, "false", 0.0, "yes", 1.0, "no", 0.0);

    /** Without known names, each column of numbers or flags is a covariate. A table with a row for each time and name is read as frames are. */
    static FrameTable open(Path path, Format format, ZoneId zone, @Nullable CovariateNames known) {
        Table table = Tables.open(path, format, 0);
        TableSample survey = TableSample.of(table, format, Columns.own(zone, null));
        TimeColumn time = TimeColumn.find(survey)
                .filter(found -> found.hasHeader() && found.givesTimes())
                .orElseThrow(() -> new InputException(
                        "covariates need a header with their names, and a column of dates or times"));
        int[] others = survey.columns()
                .filter(column -> !time.holds(column) && !survey.isVoid(column) && !survey.isIndex(column))
                .toArray();
        IntPredicate wanted = known != null
                ? column -> known.find(survey.first().get(column)).isPresent()
                : column -> survey.most(column, cell -> !Cells.isWord(cell) || flag(cell) != null);
        int[] used = Arrays.stream(others).filter(wanted).toArray();
        Optional<LongColumns> stacked =
                time.repeats() && (known == null ? others.length == 2 && used.length == 1 : used.length == 0)
                        ? LongColumns.find(survey, time)
                        : Optional.empty();
        List<String> unused = Arrays.stream(others)
                .filter(wanted.negate())
                .mapToObj(survey.first()::get)
                .toList();
        if (stacked.isEmpty() && used.length == 0) {
            throw new InputException("no column is a covariate; the table has " + shown(unused)
                    + (known == null ? "" : ", but " + known.describe()));
        }
        return stacked.<FrameTable>map(columns -> new LongTable(survey, time, columns))
                .orElseGet(() -> new CovariateColumns(survey, time, used, unused));
    }

    static String shown(List<String> names) {
        return names.stream()
                .limit(8)
                .map(Cells::shown)
                .collect(Collectors.joining(", ", "", names.size() > 8 ? " and more" : ""));
    }

    @Override
    public Table table() {
        return survey.table();
    }

    @Override
    public int values() {
        return used.length;
    }

    @Override
    public Optional<List<String>> names() {
        return Optional.of(survey.first().select(used).cells());
    }

    @Override
    public boolean hasTimes() {
        return true;
    }

    @Override
    public String describe() {
        return survey.table().describe() + "; " + time.describe()
                + (unused.isEmpty() ? "" : "; left out " + shown(unused));
    }

    /** Rows of one time that differ are revisions, unless a column that is left out may tell them apart. */
    @Override
    public void scan(Visitor visitor) {
        Map<Instant, float[]> earlier = new HashMap<>();
        @Nullable Instant[] previous = {null};
        survey.table().scan(row -> {
            if (row.isBlank() || row.place().equals(survey.first().place())) {
                return true;
            }
            Instant when = time.read(row, previous[0]);
            previous[0] = when;
            float[] values = Tensor.floats(used.length, i -> number(row, used[i]));
            if (!unused.isEmpty() && !Arrays.equals(values, earlier.computeIfAbsent(when, first -> values))) {
                throw row.error(
                        "an earlier row has the same time and other values, and " + shown(unused)
                                + " may tell them apart; keep one row for each time, with a column such as works:st15 for each element");
            }
            return visitor.visit(when, values);
        });
    }

    private static double number(Row row, int column) {
        Double flag = flag(row.get(column));
        return flag != null ? flag : row.number(column);
    }

    private static @Nullable Double flag(String cell) {
        return FLAGS.get(cell.toLowerCase(Locale.ROOT));
    }
}
