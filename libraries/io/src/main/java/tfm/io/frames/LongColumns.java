package tfm.io.frames;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;
import tfm.io.table.Role;
import tfm.io.table.Row;

/**
 * Where a table with a row for each reading has its parts.
 *
 * @param channel the column of the channel's number, or -1
 * @param values one column, or one for each channel
 */
record LongColumns(int element, int channel, int[] values) {
    private static final int JUDGED_ROWS = 100_000;
    private static final int MOST_OFFERED = 8;
    private static final double MOSTLY_DISTINCT = 0.75;

    /** Empty if the table is wide. */
    static Optional<LongColumns> find(TableSample survey, TimeColumn time) {
        List<Integer> others = new ArrayList<>(survey.columns()
                .filter(column -> !time.holds(column) && !survey.isVoid(column) && !survey.isIndex(column))
                .boxed()
                .toList());
        Optional<Integer> element = element(survey, time, others);
        element.ifPresent(others::remove);
        return element.map(ids -> {
            Integer channel = others.stream()
                    .filter(column -> survey.isNamed(column, "channel"::equals))
                    .findFirst()
                    .orElse(-1);
            others.remove(channel);
            return new LongColumns(ids, channel, values(survey, time.hasHeader(), others, ids, channel));
        });
    }

    private static Optional<Integer> element(TableSample survey, TimeColumn time, List<Integer> others) {
        Columns expected = survey.expected();
        Optional<Integer> given = survey.header().given(Role.ELEMENT).map(columns -> columns.get(0));
        if (given.isPresent()) {
            return given;
        }
        boolean listsIds =
                time.hasHeader() && others.stream().map(survey.first()::get).anyMatch(expected.flat()::isElement);
        return others.size() < 2 || listsIds ? Optional.empty() : guessElement(survey, time, others);
    }

    private static Optional<Integer> guessElement(TableSample survey, TimeColumn time, List<Integer> others) {
        Columns expected = survey.expected();
        boolean repeats = time.repeats();
        boolean narrow = others.size() == 2;
        boolean fitsWide = others.size() == expected.values();
        Stream<IntPredicate> rules = Stream.of(
                column -> survey.isNamed(column, Role.ELEMENT) && survey.repeats(column),
                column -> survey.isNamed(column, Role.ELEMENT) && (narrow || !numbersTheRows(survey, time, column)),
                column -> (repeats || !fitsWide) && listsElements(survey, time, column, narrow),
                column -> repeats && survey.most(column, Cells::isWord) && time.isToldApartBy(column),
                column -> !narrow && !fitsWide && numbersTheRowsOfATime(survey, time, column),
                column -> (time.mostlyRepeats() || narrow) && survey.most(column, Cells::isWord),
                column -> narrow && !fitsWide && mayBeNumericIds(survey, time, column));
        return rules.flatMap(rule ->
                        others.stream().filter(column -> rule.test(column) && !survey.isNamed(column, Role.IGNORED)))
                .findFirst();
    }

    /** A database's key, beside times that differ from row to row. */
    private static boolean numbersTheRows(TableSample survey, TimeColumn time, int column) {
        return survey.isNamed(column, "id"::equals)
                && survey.body().size() > 1
                && survey.counts(column)
                && !time.mostlyRepeats();
    }

    /** Two sensors' counts are integers too, and one of their times repeats each autumn. */
    private static boolean mayBeNumericIds(TableSample survey, TimeColumn time, int column) {
        return survey.all(column, Cells::isInteger)
                && (time.mostlyRepeats() || (time.distinctShare() < MOSTLY_DISTINCT && survey.repeats(column)));
    }

    private static boolean listsElements(TableSample survey, TimeColumn time, int column, boolean narrow) {
        return (narrow || (time.hasHeader() && (survey.expected().named() || time.repeats())))
                && survey.all(column, survey.expected()::isElement);
    }

    private static boolean numbersTheRowsOfATime(TableSample survey, TimeColumn time, int column) {
        return time.mostlyRepeats() && survey.all(column, Cells::isInteger) && time.isToldApartBy(column);
    }

    private static int[] values(TableSample survey, boolean header, List<Integer> others, int ids, int channel) {
        Optional<List<Integer>> given = survey.header().given(Role.VALUE);
        Layout layout = survey.expected().layout();
        int wanted = layout == null || channel >= 0 ? 1 : layout.channels();
        if (given.isPresent() && given.get().size() > 1 && given.get().size() != wanted) {
            throw new InputException(
                    given.get().size() + " columns of values are named, but the stream takes " + wanted);
        } else if (given.isPresent()) {
            return given.get().stream().mapToInt(Integer::intValue).toArray();
        }
        List<Integer> numeric = others.stream()
                .filter(column -> !survey.most(column, Cells::isWord))
                .toList();
        List<Integer> named = numeric.stream()
                .filter(column -> survey.isNamed(column, Role.VALUE))
                .toList();
        List<Integer> chosen = named.size() == wanted ? named : numeric;
        if (chosen.size() == wanted) {
            return chosen.stream().mapToInt(Integer::intValue).toArray();
        } else if (chosen.size() < wanted) {
            throw new InputException("the table has a row for each reading, with " + chosen.size()
                    + " columns of values, but needs " + wanted);
        }
        List<Integer> offered =
                varying(survey, chosen, ids).stream().limit(MOST_OFFERED).toList();
        Row sample = header ? survey.body().get(0) : survey.first();
        InputException doubt = survey.format()
                .doubt(
                        "the table has a row for each reading, with ids in %s, and these could hold its value: %s"
                                .formatted(
                                        survey.header().describe(ids, header),
                                        offered.stream()
                                                .map(column -> survey.header().describe(column, header) + " ("
                                                        + sample.get(column) + ")")
                                                .collect(Collectors.joining(", "))),
                        Role.VALUE.key(),
                        offered.stream()
                                .map(column -> survey.header().name(column, header))
                                .toArray(String[]::new));
        throw new InputException(doubt.getMessage() + survey.otherRoles());
    }

    /** Those of some columns that differ between the rows of one element, or all if none does. */
    private static List<Integer> varying(TableSample survey, List<Integer> columns, int ids) {
        Map<String, Row> firsts = new HashMap<>();
        Set<Integer> varying = new TreeSet<>();
        int[] rows = {0};
        survey.table().scan(row -> {
            Row first = firsts.computeIfAbsent(row.get(ids), id -> row);
            columns.stream()
                    .filter(column -> !row.get(column).equals(first.get(column)))
                    .forEach(varying::add);
            return ++rows[0] < JUDGED_ROWS;
        });
        return varying.isEmpty() ? columns : List.copyOf(varying);
    }
}
