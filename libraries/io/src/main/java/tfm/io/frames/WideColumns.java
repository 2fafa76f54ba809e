package tfm.io.frames;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Role;

/**
 * What the columns of a table with a row for each frame stand for, beside its time.
 *
 * @param labels those that number or label the rows
 * @param unused those that must stay empty
 * @param remarks those that hold no numbers, and are no element
 */
record WideColumns(List<Integer> values, List<Integer> labels, List<Integer> unused, List<Integer> remarks) {
    private static final int SURE_COUNT = 5;

    static WideColumns of(TableSample survey, @Nullable TimeColumn time) {
        List<Integer> values = new ArrayList<>(survey.columns()
                .filter(column -> time == null || !time.holds(column))
                .boxed()
                .toList());
        List<Integer> unused = dropVoid(survey, values);
        List<Integer> labels = dropLabels(survey, values);
        List<Integer> remarks =
                values.stream().filter(column -> isRemark(survey, column)).toList();
        values.removeAll(remarks);
        return new WideColumns(values, labels, unused, remarks);
    }

    /** By its name, or by standing beside a column for each of the stream's ids. */
    private static boolean isRemark(TableSample survey, int column) {
        Columns expected = survey.expected().flat();
        return survey.all(column, cell -> !Cells.isNumber(cell))
                && !expected.isElement(survey.first().get(column))
                && !survey.all(column, Cells::isMissing)
                && (survey.isNamed(column, Role.IGNORED)
                        || (expected.named()
                                && survey.first().cells().stream()
                                                .filter(expected::isElement)
                                                .count()
                                        == expected.values()));
    }

    /** Where no stream says what the elements are, a column that may be something else is a question. */
    void checkAreElements(TableSample survey, @Nullable TimeColumn time, boolean header) {
        Format format = survey.format();
        if (survey.expected().layout() != null) {
            return;
        }
        List<String> doubtful = doubtful(survey, time != null, header);
        String others = survey.otherRoles();
        if (!doubtful.isEmpty() && format.settings().ignoreColumns() == null) {
            throw new InputException(format.doubt(
                                    "the columns " + doubtful + " may hold something else than an element's readings",
                                    Role.IGNORED.key(),
                                    String.join(",", doubtful),
                                    "none")
                            .getMessage()
                    + others);
        } else if (time != null
                && time.givesTimes()
                && time.mostlyRepeats()
                && survey.body().size() > SURE_COUNT
                && format.settings().timeColumn() == null) {
            throw new InputException("most rows have the time of an earlier row, by the " + time.describe()
                    + ", and would replace it" + others);
        }
    }

    private List<String> doubtful(TableSample survey, boolean timed, boolean header) {
        return Stream.concat(
                        labels.stream().filter(label -> survey.repeats(label) && (!timed || !survey.isIndex(label))),
                        values.stream()
                                .filter(column -> (header
                                                && (survey.isNamed(column, Role.IGNORED)
                                                        || (survey.isNamed(column, Role.ELEMENT)
                                                                && survey.repeats(column))))
                                        || (survey.all(column, cell -> !Cells.isNumber(cell))
                                                && !survey.all(column, Cells::isMissing))))
                .map(column -> survey.header().name(column, header))
                .toList();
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
            throw new ColumnMismatchException(survey.header().describe(column, false)
                    + " holds the ids of elements, but there is not a row for each of " + expected.owner() + "'s "
                    + expected.values() + ", nor a column of times");
        }
        boolean counts = survey.counts(column) && survey.body().size() >= (spare ? 2 : SURE_COUNT);
        boolean element = expected.named() && Cells.isWord(top) && expected.isElement(top);
        return !element && (words || counts || (spare && column == 0 && top.isEmpty()) || survey.isIndex(column));
    }

    /** Whether a label column's first cell is a name for the others. */
    static boolean heads(TableSample survey, int label) {
        return survey.first().get(label).isEmpty()
                || (!Cells.isNumber(survey.first().get(label)) && survey.all(label, Cells::isNumber));
    }
}
