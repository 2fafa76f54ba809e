package tfm.io.frames;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.core.tensor.Tensor;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;

/**
 * A table with a row for each frame.
 *
 * @param order for each value, its column
 * @param unused the columns that must stay empty
 * @param blankIsFrame whether a row of only separators is a frame without readings; null if that is in doubt
 */
record WideTable(
        Table table,
        Format format,
        boolean header,
        @Nullable TimeColumn time,
        int[] order,
        int[] unused,
        @Nullable Boolean blankIsFrame,
        Optional<List<String>> names,
        String describe)
        implements FrameTable {
    private static final int SURE_COUNT = 5;

    static WideTable ofArray(Table table, Format format, Columns expected) {
        int width = table.head().get(0).size();
        checkCount(width, expected);
        return new WideTable(
                table,
                format,
                false,
                null,
                IntStream.range(0, width).toArray(),
                new int[0],
                false,
                Optional.empty(),
                table.describe());
    }

    static WideTable ofText(TableSample survey, @Nullable TimeColumn time) {
        Columns expected = survey.expected().flat();
        List<Integer> columns = new ArrayList<>(survey.columns()
                .filter(column -> time == null || !time.holds(column))
                .boxed()
                .toList());

        List<Integer> unused = dropVoid(survey, columns);
        List<Integer> labels = dropLabels(survey, columns);
        FrameHeader top = new FrameHeader(
                survey.first(), columns.stream().mapToInt(Integer::intValue).toArray(), expected);
        boolean header = time != null
                ? time.hasHeader()
                : Objects.requireNonNullElseGet(
                        survey.settings().header(),
                        () -> labels.stream().anyMatch(label -> heads(survey, label))
                                || (!columns.isEmpty() && top.isPlausible(survey)));
        Optional<FrameHeader> named = header
                ? Optional.of(top)
                : survey.table()
                        .commentedHeader()
                        .map(row -> new FrameHeader(row, top.columns(), expected))
                        .filter(FrameHeader::listsIds);
        int[] order = named.map(FrameHeader::order).orElse(top.columns());
        checkCount(order.length, survey.expected());
        if (header && survey.table().head().size() == 1) {
            throw new InputException("the file holds a header and no frames"
                    + survey.format().hint("reads that row as a frame", "header", "false"));
        }
        Optional<List<String>> names =
                named.filter(FrameHeader::isNamed).map(own -> new FrameHeader(own.row(), order, expected).names());
        List<String> decisions = new ArrayList<>(
                List.of(survey.table().describe(), describeHeader(survey, header, named.isPresent() && !header, top)));
        labels.forEach(label -> decisions.add(survey.describe(label, header) + " ignored as an index"
                + (time == null && survey.steps(label).anyMatch(step -> step > 1)
                        ? ", whose gaps are closed up"
                        : "")));
        decisions.add(time == null ? "no times" : time.describe());
        Boolean blankIsFrame = (time != null || !labels.isEmpty()) ? Boolean.FALSE : blankIsFrame(survey, order);
        return new WideTable(
                survey.table(),
                survey.format(),
                header,
                time,
                order,
                unused.stream().mapToInt(Integer::intValue).toArray(),
                blankIsFrame,
                names,
                String.join("; ", decisions));
    }

    @Override
    public int values() {
        return order.length;
    }

    @Override
    public boolean hasTimes() {
        return time != null && time.givesTimes();
    }

    @Override
    public void scan(Visitor visitor) {
        table.scan(new Pass(time == null ? visitor : time.guarding(visitor)));
    }

    /** One reading of the rows. A blank one waits for the next, since those at the end are a spreadsheet's leavings. */
    private final class Pass implements Predicate<Row> {
        private final Visitor visitor;
        private boolean first = true;
        private @Nullable Instant previous;
        private @Nullable Row blank;
        private long blanks;

        Pass(Visitor visitor) {
            this.visitor = visitor;
        }

        @Override
        public boolean test(Row row) {
            boolean skipped = first && header;
            first = false;
            if (skipped) {
                return true;
            } else if (row.isBlank() && !"missing".equals(format.settings().emptyRows())) {
                blank = blank == null ? row : blank;
                blanks++;
                return true;
            } else if (blank != null && blankIsFrame == null) {
                throw format.doubt(
                        blank.place() + " has only separators, so it could be a frame without readings or no frame",
                        "emptyRows",
                        "missing",
                        "skip");
            }
            for (; blanks > 0; blanks--) {
                if (Boolean.TRUE.equals(blankIsFrame) && !visit(Objects.requireNonNull(blank))) {
                    return false;
                }
            }
            blank = null;
            return (row.isBlank() && time != null) || visit(row);
        }

        private boolean visit(Row row) {
            for (int column : unused) {
                if (!row.get(column).isEmpty()) {
                    throw row.error("column " + (column + 1) + " has " + Cells.shown(row.get(column))
                            + ", but was taken as empty");
                }
            }
            if (order[0] > 0 && Cells.isSum(row.get(0))) {
                throw row.error(Cells.shown(row.get(0)) + " looks like a spreadsheet's sum; remove the row");
            }
            previous = time == null || time.isIgnored() ? null : time.read(row, previous);
            return visitor.visit(previous, Tensor.floats(order.length, i -> row.number(order[i])));
        }
    }

    /** Of three columns, the second may go through the ids while the first stands still. */
    static void checkNotLong(TableSample survey) {
        boolean mayBeLong = survey.settings().header() == null
                && survey.first().size() == 3
                && survey.body().size() >= SURE_COUNT
                && survey.repeats(0)
                && survey.repeats(1)
                && survey.steps(0).allMatch(step -> step == 0 || step == 1)
                && survey.all(1, survey.expected()::isElement)
                && survey.body().stream()
                                .map(row -> row.cells().subList(0, 2))
                                .distinct()
                                .count()
                        == survey.body().size();
        if (mayBeLong) {
            Format format = survey.format();
            throw new InputException("the rows could be frames, or each a step, an id and a value; settle it with "
                    + format.option("header", "false") + " or " + format.option("timeColumn", "1") + " "
                    + format.option("elementColumn", "2"));
        }
    }

    /** Empty columns go while there are too many. One that is needed is a sensor that never reports. */
    private static List<Integer> dropVoid(TableSample survey, List<Integer> columns) {
        List<Integer> unused = new ArrayList<>();
        boolean headed = columns.stream().map(survey.first()::get).anyMatch(Cells::isWord);
        for (int i = columns.size() - 1; i >= 0; i--) {
            boolean outer =
                    i == columns.size() - 1 || (i == 0 && survey.expected().values() > 0);
            if (survey.isVoid(columns.get(i))
                    && (headed || (outer && columns.size() > survey.expected().values()))) {
                unused.add(columns.remove(i));
            }
        }
        return unused;
    }

    /** Leading columns that number or label the rows. */
    private static List<Integer> dropLabels(TableSample survey, List<Integer> columns) {
        List<Integer> labels = new ArrayList<>();
        int values = survey.expected().values();
        // With one sensor too few, an index would otherwise take its place and shift the rest.
        boolean surelyIndexed =
                survey.body().size() > 1 && survey.isIndex(0) && survey.counts(0) && columns.contains(0);
        while (columns.size() > Math.max(1, labels.isEmpty() && surelyIndexed ? 0 : values)) {
            if (!isLabel(survey, columns.get(0), columns.size() == values + 1)) {
                break;
            }
            labels.add(columns.remove(0));
        }
        return labels;
    }

    /** It takes less to tell one that is the only column too many. */
    private static boolean isLabel(TableSample survey, int column, boolean spare) {
        Columns expected = survey.expected();
        String top = survey.first().get(column);
        boolean words = survey.all(column, Cells::isWord);
        if (words && expected.named() && survey.all(column, expected::isElement)) {
            throw new ColumnMismatchException(
                    survey.describe(column, false) + " holds the ids of elements, but there is not a row for each of "
                            + expected.owner() + "'s " + expected.values() + ", nor a column of times");
        }
        boolean counts = survey.counts(column) && survey.body().size() >= (spare ? 2 : SURE_COUNT);
        boolean element = expected.named() && Cells.isWord(top) && expected.isElement(top);
        return !element && (words || counts || (spare && column == 0 && top.isEmpty()) || survey.isIndex(column));
    }

    /** Whether a label column's first cell is a name for the others. */
    private static boolean heads(TableSample survey, int label) {
        return survey.first().get(label).isEmpty()
                || (!Cells.isNumber(survey.first().get(label)) && survey.all(label, Cells::isNumber));
    }

    /** If other rows write a missing value as an empty cell, a row of those is a frame. If they write NA, it is none. */
    private static @Nullable Boolean blankIsFrame(TableSample survey, int[] order) {
        if (survey.settings().emptyRows() != null) {
            return survey.settings().emptyRows().equals("missing");
        }
        Set<Boolean> empty = survey.table().head().stream()
                .flatMap(row -> Arrays.stream(order).mapToObj(row::get))
                .filter(Cells::isMissing)
                .map(String::isEmpty)
                .collect(Collectors.toSet());
        return empty.size() == 1 ? empty.iterator().next() : null;
    }

    private static String describeHeader(TableSample survey, boolean header, boolean commented, FrameHeader top) {
        if (!header) {
            return commented ? "a header in a comment" : "no header";
        }
        boolean guessed = survey.settings().header() == null
                && survey.first().cells().stream().allMatch(Cells::isNumber);
        return guessed
                ? "a header of " + (top.isNamed() ? "numeric ids" : "positions") + " ("
                        + survey.format().option("header", "false") + " reads it as a frame)"
                : "a header";
    }

    private static void checkCount(int values, Columns expected) {
        Layout layout = expected.layout();
        if (layout == null) {
            Layout.checkSize(values, "values in a frame");
        } else if (values != layout.values()) {
            throw new ColumnMismatchException(
                    "a row has " + values + " values, but " + expected.owner() + " has " + layout.describe());
        }
    }
}
