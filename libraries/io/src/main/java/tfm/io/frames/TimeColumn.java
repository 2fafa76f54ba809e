package tfm.io.frames;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Row;

/** The column of a table's times, and how they are written. */
final class TimeColumn {
    private static final Pattern NAMES = Pattern.compile(
            "(timestamp|datetime|datetimes?|date|time|ts|epoch|unixtime|zeit|datum|zeitstempel)(utc|local|s|secs?|seconds|ms|millis)?");
    private static final List<String> COUNTER_NAMES =
            List.of("t", "tr", "frame", "volume", "step", "timepoint", "timestep");

    private final TableSample survey;
    private final int column;

    /** The column of the times of day, if they stand apart from the dates, or -1. */
    private final int clock;

    private final boolean header;

    /** Null if the times are to be ignored. */
    private final @Nullable TimeFormat format;

    private TimeColumn(TableSample survey, int column) {
        this.survey = survey;
        this.column = column;
        clock = survey.most(column, cell -> Cells.isDate(cell) && !cell.contains(":"))
                ? survey.columns()
                        .filter(other -> survey.most(other, Cells::isClock))
                        .findFirst()
                        .orElse(-1)
                : -1;
        String top = survey.first().get(column);
        boolean timeOnTop = Cells.isNumber(top)
                || Cells.isDate(top)
                || Cells.isClock(top)
                || given().stream()
                        .anyMatch(one -> one.parse(text(survey.first())).isPresent());
        header = Objects.requireNonNullElse(survey.settings().header(), !timeOnTop);
        format = "none".equals(survey.settings().timeFormat()) ? null : choose();
    }

    /** The column that was named, or else one of dates, one with a name such as "time", or a first one of epoch times. */
    static Optional<TimeColumn> find(TableSample survey) {
        String named = survey.settings().timeColumn();
        IntPredicate free =
                column -> !survey.expected().isElement(survey.first().get(column))
                        || Cells.isNumber(survey.first().get(column));
        Stream<IntPredicate> rules = Stream.of(
                column -> survey.most(column, Cells::isDate),
                column -> survey.isNamed(column, NAMES.asMatchPredicate()),
                column -> column == 0
                        && survey.isNamed(0, COUNTER_NAMES::contains)
                        && (survey.steps(0).allMatch(step -> step >= 0) || ascends(survey, 0) || survey.repeats(0)),
                column -> column == 0
                        && free.test(0)
                        && (isEpoch(survey)
                                || survey.most(0, Cells::isClock)
                                || survey.settings().timeFormat() != null));
        Optional<Integer> column = named != null
                ? Optional.of(survey.column("timeColumn", named))
                : rules.flatMap(rule -> survey.columns().filter(rule).boxed()).findFirst();
        return column.map(found -> new TimeColumn(survey, found));
    }

    boolean holds(int other) {
        return other == column || other == clock;
    }

    /** Whether the first row is a header, which this column shows better than any other. */
    boolean hasHeader() {
        return header;
    }

    boolean givesTimes() {
        return format != null && !format.equals(TimeFormat.COUNTER);
    }

    boolean isIgnored() {
        return format == null;
    }

    /** Whether some time stands in several rows. */
    boolean repeats() {
        return survey.body().stream().map(this::text).distinct().count()
                < survey.body().size();
    }

    String describe() {
        String place = survey.describe(column, header) + (clock < 0 ? "" : " and " + survey.describe(clock, header));
        return format != null && givesTimes()
                ? "times in " + place + " as " + format.name()
                : "rows one period apart, counted by " + place;
    }

    /** When the clocks go back, a local time that does not come after the previous one is in the hour's second pass. */
    Instant read(Row row, @Nullable Instant previous) {
        TimeFormat known = Objects.requireNonNull(format);
        Temporal time = known.parse(text(row)).orElseThrow(() -> notATime(row, " like the others, in " + known.name()));
        if (time instanceof Instant instant) {
            return givesTimes() ? instant.truncatedTo(ChronoUnit.MILLIS) : instant;
        }
        ZonedDateTime local = LocalDateTime.from(time).atZone(survey.expected().zone());
        return (previous != null && !local.toInstant().isAfter(previous) ? local.withLaterOffsetAtOverlap() : local)
                .toInstant()
                .truncatedTo(ChronoUnit.MILLIS);
    }

    /** Keeps a count from the visitor. It must go in even steps, since a gap in it would shift all later frames. */
    FrameTable.Visitor guarding(FrameTable.Visitor visitor) {
        if (givesTimes() || format == null) {
            return visitor;
        }
        Deque<Double> counts = new ArrayDeque<>();
        return (time, values) -> {
            double count = ChronoUnit.MICROS.between(Instant.EPOCH, Objects.requireNonNull(time)) / 1e6;
            if (counts.size() == 2) {
                double step = -counts.remove() + counts.element();
                if (!(step > 0 && Math.abs(count - counts.element() - step) <= step / 4)) {
                    throw survey.format()
                            .doubt(
                                    "%s has no dates, and goes from %s to %s after a step of %s"
                                            .formatted(
                                                    survey.describe(column, header),
                                                    counts.element().floatValue(),
                                                    (float) count,
                                                    (float) step),
                                    "timeFormat",
                                    "s",
                                    "ms",
                                    "none");
                }
            }
            counts.add(count);
            return visitor.visit(null, values);
        };
    }

    private String text(Row row) {
        return clock < 0 ? row.get(column) : row.get(column) + " " + row.get(clock);
    }

    private List<TimeFormat> given() {
        String named = survey.settings().timeFormat();
        return named == null || named.equals("none") ? List.of() : TimeFormat.named(named);
    }

    /** The first format that fits all rows. Only if day and month are in doubt does that take the whole file. */
    private TimeFormat choose() {
        List<TimeFormat> fitting = new ArrayList<>(given().isEmpty() ? TimeFormat.all() : given());
        survey.table().head().stream().skip(header ? 1 : 0).forEach(row -> narrow(fitting, row));
        Supplier<List<TimeFormat>> rivals = () -> fitting.stream()
                .filter(one -> TimeFormat.DAY_FIRST.contains(one) || TimeFormat.MONTH_FIRST.contains(one))
                .toList();
        if (!TimeFormat.DAY_FIRST.contains(fitting.get(0)) || rivals.get().size() < 2) {
            return fitting.get(0);
        }
        List<String> doubtful = new ArrayList<>();
        survey.table().scan(row -> {
            if (!row.isBlank() && !(header && row.place().equals(survey.first().place()))) {
                narrow(fitting, row);
                if (doubtful.isEmpty()
                        && fitting.stream()
                                        .map(one -> one.parse(text(row)))
                                        .distinct()
                                        .count()
                                > 1) {
                    doubtful.add(row.place() + ": " + Cells.shown(text(row)));
                }
            }
            return fitting.size() > 1;
        });
        if (fitting.size() > 1 && !doubtful.isEmpty()) {
            throw survey.format()
                    .doubt(
                            doubtful.get(0) + " could have its day or its month first, and so could all other dates",
                            "timeFormat",
                            "dmy",
                            "mdy");
        }
        return fitting.get(0);
    }

    private void narrow(List<TimeFormat> fitting, Row row) {
        String expected = fitting.size() == 1 ? " in " + fitting.get(0).name() : " such as 2024-03-13T10:05";
        fitting.removeIf(one -> one.parse(text(row)).isEmpty());
        if (fitting.isEmpty()) {
            throw notATime(row, expected);
        }
    }

    private InputException notATime(Row row, String expected) {
        return row.error(Cells.shown(text(row)) + " is not a time" + expected
                + survey.format().hint("reads the column in another way", "timeFormat", "PATTERN", "none"));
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
