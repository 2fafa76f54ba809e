package tfm.io.frames;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.io.table.Cells;
import tfm.io.table.Role;
import tfm.io.table.Row;

/**
 * The columns that together hold a row's time.
 *
 * @param columns a whole time or a date, or else a year, a month and a day; and then a time of day, or its hour, minute and second
 * @param dated whether the first column holds more than a year
 * @param quarterly whether the columns are a year and its quarter
 */
record TimeParts(List<Integer> columns, boolean dated, boolean quarterly) {
    private static final List<String> NAMES = List.of(
            "year|yr|yyyy|jahr",
            "month|mnth|mon?|mm|monat",
            "day|dy|dd|dayofmonth|tag",
            "(hour|hr)(end|ending|start|beginning|ofday)?|hh|he|stunde",
            "minute|min|mm|mi",
            "second|sec|ss");
    private static final int HOUR = 3;
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]00:00(:00(\\.0+)?)?$");

    /** The columns that were named; or else one of dates, a year and a month, one with a name such as "time", or a first one of epoch times. */
    static Optional<TimeParts> find(TableSample survey) {
        List<Integer> given = survey.header().given(Role.TIME).orElse(List.of());
        if (given.size() > 1) {
            return Optional.of(new TimeParts(
                    given,
                    !survey.most(given.get(0), cell -> Cells.id(cell).matches("\\d{1,4}")),
                    isQuarter(survey, given.get(1))));
        }
        Optional<Integer> dates =
                given.stream().findFirst().or(() -> first(survey, column -> survey.most(column, Cells::isDate)));
        List<Integer> split = named(survey, 0, List.of());
        if (dates.isEmpty() && split.size() > 1) {
            return Optional.of(new TimeParts(split.size() == HOUR ? withClock(survey, split) : split, false, false));
        }
        Optional<Integer> quarter = first(survey, column -> isQuarter(survey, column));
        if (dates.isEmpty() && split.size() == 1 && quarter.isPresent()) {
            return Optional.of(new TimeParts(List.of(split.get(0), quarter.get()), false, true));
        }

        return dates.or(() -> first(survey, column -> survey.isNamed(column, Role.TIME)))
                .or(() -> first(survey, column -> survey.isNamed(column, Role.STEP) && countsSteps(survey, column)))
                .or(() -> first(
                        survey,
                        column -> column == 0
                                && (!survey.expected().isElement(survey.first().get(0))
                                        || Cells.isNumber(survey.first().get(0)))
                                && (isEpoch(survey)
                                        || survey.most(0, Cells::isClock)
                                        || survey.settings().timeFormat() != null)))
                .map(column -> new TimeParts(
                        isDay(survey, column) ? withClock(survey, List.of(column)) : List.of(column), true, false));
    }

    private static boolean isQuarter(TableSample survey, int column) {
        return survey.isNamed(column, name -> name.matches("quarter|qtr|q|quartal"));
    }

    /** Whether each row is named by the end of its hour, as grid operators do. */
    boolean namesEnds(TableSample survey) {
        return columns.stream()
                .anyMatch(column -> survey.isNamed(column, name -> name.matches("he|(hour|hr|interval)end(ing)?")));
    }

    private static boolean countsSteps(TableSample survey, int column) {
        boolean besideIds =
                first(survey, other -> survey.isNamed(other, Role.ELEMENT)).isPresent()
                        && survey.all(column, Cells::isInteger)
                        && survey.steps(column).allMatch(step -> step <= 1);
        return (column == 0 || besideIds)
                && (survey.steps(column).allMatch(step -> step >= 0)
                        || ascends(survey, column)
                        || survey.repeats(column));
    }

    /** As one cell would have it. */
    String text(Row row) {
        if (columns.size() == 1) {
            return row.get(columns.get(0));
        } else if (quarterly) {
            return Cells.id(row.get(columns.get(0))) + "Q"
                    + Cells.id(row.get(columns.get(1))).replace("Q", "");
        }
        List<String> cells =
                columns.stream().map(column -> Cells.id(row.get(column))).toList();
        String day = cells.size() > 2 ? cells.get(2) : "1";
        String date = dated
                ? MIDNIGHT.matcher(cells.get(0)).replaceFirst("")
                : !cells.get(0).matches("\\d{4}")
                        ? String.join(" ", cells)
                        : Cells.isInteger(cells.get(1))
                                ? cells.get(0) + "-" + cells.get(1) + "-" + day
                                : day + " " + cells.get(1) + " " + cells.get(0);
        List<String> clock = cells.subList(Math.min(cells.size(), dated ? 1 : HOUR), cells.size());
        String time = clock.stream()
                .map(cell -> cell.length() == 1 ? "0" + cell : cell)
                .collect(Collectors.joining(":"));
        return clock.isEmpty() ? date : date + " " + time + (time.length() > 2 ? "" : ":00");
    }

    private static boolean isDay(TableSample survey, int column) {
        return survey.most(column, cell -> (Cells.isDate(cell) && !cell.contains(":")) || cell.matches("(19|20)\\d{6}"))
                || survey.all(column, cell -> MIDNIGHT.matcher(cell).find());
    }

    /** With a column of times of day, or with those of the hour and its parts. */
    private static List<Integer> withClock(TableSample survey, List<Integer> day) {
        return first(survey, column -> survey.most(column, Cells::isClock))
                .map(clock -> Stream.concat(day.stream(), Stream.of(clock)).toList())
                .orElseGet(() -> named(survey, HOUR, day));
    }

    /** Adds the columns that are named for the parts from one on, up to the first that is absent or holds other numbers. */
    private static List<Integer> named(TableSample survey, int from, List<Integer> before) {
        List<Integer> found = new ArrayList<>(before);
        for (int part = from; part < NAMES.size(); part++) {
            String names = NAMES.get(part);
            String cells = part == 0
                    ? "\\d{2}|\\d{4}"
                    : part == 1 ? "[01]?\\d|\\p{Alpha}{3,9}" : part == HOUR ? "[01]?\\d|2[0-4]" : "[0-5]?\\d";
            Optional<Integer> next = first(
                    survey,
                    column -> !found.contains(column)
                            && survey.isNamed(column, name -> name.matches(names))
                            && survey.most(column, cell -> Cells.id(cell).matches(cells)));
            if (next.isEmpty()) {
                break;
            }
            found.add(next.get());
        }
        return found;
    }

    private static Optional<Integer> first(TableSample survey, IntPredicate rule) {
        return survey.columns().filter(rule).boxed().findFirst();
    }
    /** From 2001 on, in seconds or finer, and within a tenth of each other. A long table's need not ascend. */
    private static boolean isEpoch(TableSample survey) {
        if (!survey.all(0, cell -> cell.matches("\\d{10,19}([.,]\\d+)?|\\d\\.\\d+[eE]\\+?(09|9|1\\d)"))) {
            return false;
        }
        DoubleSummaryStatistics sizes = survey.body().stream()
                .mapToDouble(row -> Double.parseDouble(row.get(0).replace(',', '.')))
                .summaryStatistics();
        boolean alone =
                survey.first().size() > 1 && !survey.most(1, cell -> cell.matches("\\d{9,}.*|.*[eE]\\+?(0?[89]|1\\d)"));
        return (alone || survey.first().size() == survey.expected().values() + 1)
                && sizes.getMax() < 1.1 * sizes.getMin()
                && (ascends(survey, 0)
                        || survey.first().size() == 3
                        || survey.first().size() == survey.expected().values() + 1);
    }

    private static boolean ascends(TableSample survey, int column) {
        List<Row> body = survey.body();
        return survey.all(column, Cells::isNumber)
                && IntStream.range(1, body.size())
                        .allMatch(row ->
                                body.get(row).number(column) > body.get(row - 1).number(column));
    }
}
