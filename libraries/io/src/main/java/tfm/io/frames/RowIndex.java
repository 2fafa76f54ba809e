package tfm.io.frames;

import java.util.List;
import java.util.Optional;
import tfm.io.table.Format;
import tfm.io.table.Row;

/**
 * A column that numbers the frames of a series without times. pandas leaves gaps in it where rows were dropped.
 *
 * @param step from one frame to the next
 */
record RowIndex(int column, long step, Format format) {
    private static final int MOST_ABSENT = 100_000;

    /** Empty where frames have no period, or gaps are to be closed up. */
    static Optional<RowIndex> find(TableSample survey, List<Integer> labels) {
        return labels.stream()
                .filter(label -> survey.expected().period() != null
                        && !"skip".equals(survey.settings().emptyRows())
                        && survey.steps(label).allMatch(step -> step > 0))
                .findFirst()
                .map(label -> new RowIndex(label, survey.steps(label).min().orElse(1), survey.format()));
    }

    /** How many frames the numbers of two rows pass over. Only the user knows whether they were ever there. */
    long absentBetween(Row earlier, Row later) {
        double absent = Math.rint((later.number(column) - earlier.number(column)) / step) - 1;
        if (absent > 0 && (format.settings().emptyRows() == null || absent > MOST_ABSENT)) {
            throw format.doubt(
                    "%s: the rows' numbers go from %s to %s, so frames may be missing between them"
                            .formatted(later.place(), earlier.get(column), later.get(column)),
                    "emptyRows",
                    absent > MOST_ABSENT ? new String[] {"skip"} : new String[] {"missing", "skip"});
        }
        return (long) absent;
    }
}
