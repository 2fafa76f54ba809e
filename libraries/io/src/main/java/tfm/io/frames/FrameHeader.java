package tfm.io.frames;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;

/**
 * A row that may name a wide table's value columns.
 *
 * @param columns where those are
 * @param expected with an element for each value
 */
record FrameHeader(Row row, int[] columns, Columns expected) {
    private static final int ENOUGH = 4;

    /** AFNI puts a number sign before each. */
    List<String> names() {
        int skipped = Arrays.stream(columns).allMatch(column -> row.get(column).matches("#\\d+")) ? 1 : 0;
        return Arrays.stream(columns)
                .mapToObj(column -> Cells.id(row.get(column).substring(skipped)))
                .toList();
    }

    /** Whether most names are the domain's own ids. */
    boolean listsIds() {
        return expected.named() && names().stream().filter(expected::isElement).count() >= 0.8 * columns.length;
    }

    /** Words are names. Distinct integers are if they are ids, count up, or dwarf the data; over decimals they may be. */
    boolean isPlausible(TableSample survey) {
        List<String> names = Arrays.stream(columns).mapToObj(row::get).toList();
        long words = names.stream().filter(Cells::isWord).count();
        if (words > 0) {
            return 2 * words >= names.size()
                    || 2 * names.stream().filter(expected::isElement).count() >= names.size();
        }
        if (survey.table().head().size() == 1 || Set.copyOf(names).size() < names.size()) {
            return false;
        } else if (!names.stream().allMatch(Cells::isInteger)) {
            // Written as 307.0, they are ids only if they are too long to be so by chance.
            return names.size() > 2
                    && expected.named()
                    && names().stream().allMatch(id -> id.length() > 2 && expected.isElement(id));
        } else if (countsFrom(0) || (countsFrom(1) && names.size() > ENOUGH) || listsIds() || dwarfs(survey)) {
            return true;
        }
        return standsOverDecimals(survey);
    }

    private boolean standsOverDecimals(TableSample survey) {
        List<String> names = names();
        List<String> below = survey.body().stream()
                .flatMap(other -> Arrays.stream(columns).mapToObj(other::get))
                .toList();
        long fractions = below.stream().filter(cell -> !Cells.isInteger(cell)).count();
        // A program that writes 5.0 would not have written 5 in a frame.
        if (fractions == below.size()
                && names.size() > 1
                && (below.stream().anyMatch(cell -> cell.matches("-?\\d+[.,]0"))
                        || (expected.named()
                                && 2
                                                * names.stream()
                                                        .filter(id -> id.length() > 2 && expected.isElement(id))
                                                        .count()
                                        > names.size()))) {
            return true;
        }
        boolean telling = countsFrom(1)
                ? names.size() > 2 && survey.body().size() > 1
                : names.size() >= ENOUGH && survey.body().size() >= ENOUGH;
        if (telling && fractions >= 0.9 * names.size() * survey.body().size()) {
            throw survey.format()
                    .doubt(
                            row.place() + " has whole numbers over decimals, so it could be ids or a frame",
                            "header",
                            "true",
                            "false");
        }
        return false;
    }

    /** Whether the names are ids at all, and not the positions that pandas and R write. */
    boolean isNamed() {
        return !Cells.arePositions(names());
    }

    /** For each value of a frame, its column: by id if both sides have ids, and else by position. */
    int[] order(Format format) {
        List<String> names = names();
        boolean allKnown = Arrays.stream(columns).mapToObj(row::get).allMatch(expected::isElement);
        if (expected.layout() == null || (!allKnown && (!expected.named() || !isNamed()))) {
            return columns;
        }
        int[] order = new int[expected.values()];
        Arrays.fill(order, -1);
        for (int i = 0; i < names.size(); i++) {
            int element = expected.indexOf(row.get(columns[i]));
            if (element < 0) {
                String problem = names.get(i).isEmpty()
                        ? "column " + (columns[i] + 1) + " has no id in the header"
                        : "the column " + expected.unknown(names.get(i))
                                + format.hint(
                                        "leaves it out",
                                        Role.IGNORED.key(),
                                        new Header(row, format).name(columns[i], true));
                throw names.stream().filter(Cells::isWord).anyMatch(expected::isElement) || listsIds()
                        ? new InputException(problem)
                        : new ColumnMismatchException(problem);
            } else if (order[element] >= 0) {
                throw new InputException("the column " + Cells.shown(names.get(i)) + " appears twice");
            }
            order[element] = columns[i];
        }
        int lacking = IntStream.range(0, order.length)
                .filter(element -> order[element] < 0)
                .findFirst()
                .orElse(-1);
        if (lacking >= 0 && expected.named() && isNamed()) {
            throw new InputException("a row has %d values, but %s has %d elements; there is no column for '%s'"
                    .formatted(
                            names.size(),
                            expected.owner(),
                            order.length,
                            expected.layout().elements().get(lacking)));
        }
        return lacking >= 0 ? columns : order;
    }

    private boolean countsFrom(int start) {
        return IntStream.range(0, columns.length)
                .allMatch(i -> row.get(columns[i]).equals(Integer.toString(start + i)));
    }

    private boolean dwarfs(TableSample survey) {
        double smallest = Arrays.stream(columns).mapToDouble(row::number).min().orElseThrow();
        return smallest >= 100
                && survey.body().stream()
                        .allMatch(other -> Arrays.stream(columns)
                                .noneMatch(column -> 10 * Math.abs(other.number(column)) >= smallest));
    }
}
