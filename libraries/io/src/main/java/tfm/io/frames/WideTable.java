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
 * @param index null unless numbers of the rows show where frames are absent
 */
record WideTable(
        Table table,
        Format format,
        boolean header,
        @Nullable TimeColumn time,
        int[] order,
        int[] unused,
        @Nullable Boolean blankIsFrame,
        @Nullable RowIndex index,
        Optional<List<String>> names,
        String describe)
        implements FrameTable {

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
                null,
                Optional.empty(),
                table.describe());
    }

    static WideTable ofText(TableSample survey, @Nullable TimeColumn time) {
        Columns expected = survey.expected().flat();
        WideColumns roles = WideColumns.of(survey, time);
        List<Integer> columns = roles.values();
        List<Integer> labels = roles.labels();
        FrameHeader top = new FrameHeader(
                survey.first(), columns.stream().mapToInt(Integer::intValue).toArray(), expected);
        boolean header = time != null
                ? time.hasHeader()
                : Objects.requireNonNullElseGet(
                        survey.settings().header(),
                        () -> labels.stream().anyMatch(label -> WideColumns.heads(survey, label))
                                || (!columns.isEmpty() && top.isPlausible(survey)));
        roles.checkAreElements(survey, time, header);
        Optional<FrameHeader> named = header
                ? Optional.of(top)
                : survey.table()
                        .commentedHeader()
                        .map(row -> new FrameHeader(row, top.columns(), expected))
                        .filter(FrameHeader::listsIds);
        int[] order = named.map(own -> own.order(survey.format())).orElse(top.columns());
        checkCount(order.length, survey.expected());
        if (header && survey.table().head().size() == 1) {
            throw new InputException("the file holds a header and no frames"
                    + survey.format().hint("reads that row as a frame", "header", "false"));
        }
        Optional<List<String>> names =
                named.filter(FrameHeader::isNamed).map(own -> new FrameHeader(own.row(), order, expected).names());
        List<String> decisions = new ArrayList<>(
                List.of(survey.table().describe(), describeHeader(survey, header, named.isPresent() && !header, top)));
        labels.forEach(label -> decisions.add(survey.header().describe(label, header) + " ignored as an index"));
        roles.remarks().forEach(remark -> decisions.add(survey.header().describe(remark, header) + " ignored as text"));
        decisions.add(time == null ? "no times" : time.describe());
        Boolean blankIsFrame = (time != null || !labels.isEmpty()) ? Boolean.FALSE : blankIsFrame(survey, order);
        return new WideTable(
                survey.table(),
                survey.format(),
                header,
                time,
                order,
                roles.unused().stream().mapToInt(Integer::intValue).toArray(),
                blankIsFrame,
                time == null ? RowIndex.find(survey, labels).orElse(null) : null,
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
        private @Nullable Row last;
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
            for (long absent = index == null || last == null || row.isBlank() ? 0 : index.absentBetween(last, row);
                    absent > 0;
                    absent--) {
                if (!visitor.visit(null, Tensor.floats(order.length, i -> Double.NaN))) {
                    return false;
                }
            }
            last = row.isBlank() ? last : row;
            previous = time == null || time.isIgnored() ? null : time.read(row, previous);
            return visitor.visit(previous, Tensor.floats(order.length, i -> row.number(order[i])));
        }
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
