package tfm.io.frames;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.io.table.Cells;
import tfm.io.table.Row;

/** The column of a table's times, and how they are written. */
final class TimeColumn {
    private static final int JUDGED_STEPS = 100;
    private static final int DAY_OF_1980 = 29_221;
    private static final int DAY_OF_2060 = 58_441;

    private final TableSample survey;
    private final TimeParts parts;
    private final boolean header;
    private final boolean namesEnds;

    /** Null if the times are to be ignored. */
    private final @Nullable TimeFormat format;

    /** Worked out when the clocks first go back. */
    private @Nullable Boolean newestFirst;

    private TimeColumn(TableSample survey, TimeParts parts) {
        this.survey = survey;
        this.parts = parts;
        namesEnds = parts.namesEnds(survey);
        String top = survey.first().get(parts.columns().get(0));
        boolean timeOnTop = Cells.isNumber(top)
                || Cells.isDate(top)
                || Cells.isClock(top)
                || given().stream()
                        .anyMatch(one -> one.parse(text(survey.first())).isPresent());
        header = Objects.requireNonNullElse(survey.settings().header(), !timeOnTop);
        format = "none".equals(survey.settings().timeFormat()) ? null : choose();
    }

    static Optional<TimeColumn> find(TableSample survey) {
        return TimeParts.find(survey).map(parts -> new TimeColumn(survey, parts));
    }

    boolean holds(int column) {
        return parts.columns().contains(column);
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
        return distinctShare() < 1;
    }

    /** Whether the first rows have at most half as many times. */
    boolean mostlyRepeats() {
        return 2 * distinctShare() <= 1;
    }

    /** How many times the first rows have, for each row. */
    double distinctShare() {
        return (double) survey.body().stream().map(this::text).distinct().count()
                / survey.body().size();
    }

    /** Whether no two of the first rows have the same time and the same cell in a column. */
    boolean isToldApartBy(int column) {
        return survey.body().stream()
                        .map(row -> List.of(text(row), row.get(column)))
                        .distinct()
                        .count()
                == survey.body().size();
    }

    String describe() {
        String place = place();
        return format != null && givesTimes()
                ? "times in " + place + " as " + format.name()
                : "rows one period apart, counted by " + place;
    }

    /** The hour that repeats when the clocks go back is passed twice, in the order in which the table runs. */
    Instant read(Row row, @Nullable Instant previous) {
        TimeFormat known = Objects.requireNonNull(format);
        Temporal time = known.parse(text(row)).orElseThrow(() -> notATime(row, " like the others, in " + known.name()));
        if (time instanceof Instant instant) {
            return givesTimes() ? instant.truncatedTo(ChronoUnit.MILLIS) : instant;
        }
        LocalDateTime clock = LocalDateTime.from(time).truncatedTo(ChronoUnit.MILLIS);
        ZoneId zone = survey.expected().zone();
        // An hour's end belongs to that hour, so it is 02:00 that repeats, and not 01:00.
        int back = namesEnds
                        && !zone.getRules().getValidOffsets(clock.minusNanos(1)).isEmpty()
                ? 1
                : 0;
        ZonedDateTime local = clock.minusNanos(back).atZone(zone);
        Instant early = local.toInstant().plusNanos(back);
        Instant late = local.withLaterOffsetAtOverlap().toInstant().plusNanos(back);
        if (!early.equals(late) && isNewestFirst(known)) {
            return previous == null || late.isBefore(previous) ? late : early;
        }
        return previous == null || early.isAfter(previous) ? early : late;
    }

    /** By most of the first steps between its times. */
    private boolean isNewestFirst(TimeFormat known) {
        if (newestFirst == null) {
            List<LocalDateTime> times = new ArrayList<>();
            survey.table().scan(row -> {
                known.parse(text(row))
                        .filter(LocalDateTime.class::isInstance)
                        .map(LocalDateTime::from)
                        .filter(time -> times.isEmpty() || !time.equals(times.get(times.size() - 1)))
                        .ifPresent(times::add);
                return times.size() < JUDGED_STEPS;
            });
            newestFirst = 2
                            * IntStream.range(1, times.size())
                                    .filter(i -> times.get(i).isBefore(times.get(i - 1)))
                                    .count()
                    >= times.size();
        }
        return newestFirst;
    }

    /** Keeps a count from the visitor. It must go in even steps, since a gap in it would shift all later frames. */
    FrameTable.Visitor guarding(FrameTable.Visitor visitor) {
        if (givesTimes() || format == null) {
            return visitor;
        }
        Deque<Double> counts = new ArrayDeque<>();
        return (time, values) -> {
            double count = ChronoUnit.MICROS.between(Instant.EPOCH, Objects.requireNonNull(time)) / 1e6;
            if (counts.size() == 1) {
                checkNoDayNumbers(counts.element(), count);
            } else if (counts.size() == 2) {
                double step = -counts.remove() + counts.element();
                if (!(step > 0 && Math.abs(count - counts.element() - step) <= step / 4)) {
                    throw survey.format()
                            .doubt(
                                    "%s has no dates, and goes from %s to %s after a step of %s"
                                            .formatted(place(), counts.element().floatValue(), (float) count, (float)
                                                    step),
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

    /** A spreadsheet writes a date without a format as its days since 1900. As a count, it would lose its hour and weekday. */
    private void checkNoDayNumbers(double first, double second) {
        boolean dated = survey.isNamed(parts.columns().get(0), name -> name.contains("dat"));
        if (first > DAY_OF_1980 && first < DAY_OF_2060 && (dated || second - first < 1)) {
            throw new InputException(place() + " starts at " + (float) first
                    + ", like a spreadsheet's number for a day; format it as a date there"
                    + survey.format().hint("ignores the times", "timeFormat", "none"));
        }
    }

    private String text(Row row) {
        return parts.text(row);
    }

    private String place() {
        return parts.columns().stream()
                .map(column -> survey.header().describe(column, header))
                .collect(Collectors.joining(" and "))
                .replace(" and the column ", " and ");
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
}
