package tfm.io.frames;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;

/**
 * One way to write times.
 *
 * @param name for notes, such as "day/month/year"
 * @param parser gives an instant, or a date and time without an offset; it throws {@link DateTimeException}
 */
record TimeFormat(String name, Function<String, Temporal> parser) {
    /** Numbers that only count the rows or their seconds. Each stands for so many seconds, to keep their order. */
    static final TimeFormat COUNTER = new TimeFormat("a count", cell -> epoch(cell, 9, -1e8, 1e8));

    static final List<TimeFormat> DAY_FIRST =
            List.of(dated("day/month/year", "d/M/"), dated("day-month-year", "d-M-"), dated("day.month.year", "d.M."));
    static final List<TimeFormat> MONTH_FIRST =
            List.of(dated("month/day/year", "M/d/"), dated("month-day-year", "M-d-"));

    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:[T _]?(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d))?)?)?(Z?)");
    private static final Pattern END_OF_DAY = Pattern.compile("(?<=[T _])24:00(?=(:00(\\.0+)?)?($|[ Z+-]))");
    private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,20}([.,]\\d{0,20})?([eE][+-]?\\d{1,2})?");
    private static final Map<String, Integer> UNITS = Map.of("s", 9, "ms", 6, "us", 3, "ns", 0);
    private static final String STRFTIME =
            "Yuuuu yuu mMM ddd ed HHH Ihh Mmm Sss pa bMMM BMMMM jDDD aEEE AEEEE z[XXX][XX][X] Zz Fuuuu-MM-dd THH:mm:ss RHH:mm";

    /** In the order in which they win. An epoch's unit shows in its size: 10⁸ s is 1973, and 10¹¹ s the year 5138. */
    static List<TimeFormat> all() {
        TimeFormat iso = pattern(
                "ISO 8601",
                new DateTimeFormatterBuilder().appendValue(ChronoField.YEAR, 4).appendPattern("-M-d"),
                true);
        TimeFormat compact = new TimeFormat("yyyymmdd", cell -> {
            Matcher parts = COMPACT.matcher(cell);
            IntFunction<String> part = group -> Objects.requireNonNullElse(parts.group(group), "00");
            return iso.parser.apply(
                    parts.matches()
                            ? "%s-%s-%sT%s:%s:%s%s"
                                    .formatted(IntStream.rangeClosed(1, 7)
                                            .mapToObj(part)
                                            .toArray())
                            : "");
        });
        return Stream.of(
                        List.of(
                                iso,
                                compact,
                                pattern(
                                        "year/month/day",
                                        new DateTimeFormatterBuilder()
                                                .appendValue(ChronoField.YEAR, 4)
                                                .appendPattern("[/M/d][.M.d]"),
                                        true)),
                        DAY_FIRST,
                        MONTH_FIRST,
                        List.of(
                                dated("day month year", "d[-][ ][MMMM][MMM][-][ ]"),
                                dated("month day year", "[MMMM][MMM] d[,] "),
                                pattern(
                                        "months",
                                        new DateTimeFormatterBuilder()
                                                .parseCaseInsensitive()
                                                .appendPattern("[uuuu-MM][MM/uuuu][MMMM uuuu][MMM uuuu][MMM-uuuu]")
                                                .parseDefaulting(ChronoField.DAY_OF_MONTH, 1),
                                        false),
                                pattern(
                                        "quarters",
                                        new DateTimeFormatterBuilder()
                                                .appendValue(ChronoField.YEAR, 4)
                                                .appendPattern("[-][ ]'Q'Q")
                                                .parseDefaulting(IsoFields.DAY_OF_QUARTER, 1),
                                        false)),
                        Stream.of("s", "ms", "us", "ns")
                                .map(unit -> unit(unit, true))
                                .toList(),
                        List.of(COUNTER))
                .flatMap(List::stream)
                .toList();
    }

    /** A keyword, or a pattern of strftime or of Java. */
    static List<TimeFormat> named(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (word.equals("dmy") || word.equals("mdy")) {
            return word.equals("dmy")
                    ? DAY_FIRST
                    : Stream.concat(MONTH_FIRST.stream(), Stream.of(dated("month.day.year", "M.d.")))
                            .toList();
        } else if (UNITS.containsKey(word)) {
            return List.of(unit(word, false));
        }
        try {
            String java = text.contains("%")
                    ? ofStrftime(text)
                    : text.replace("YY", "yy").replace("DD", "dd");
            return List.of(pattern(
                    "'" + text + "'",
                    new DateTimeFormatterBuilder()
                            .parseCaseInsensitive()
                            .parseLenient()
                            .appendPattern(java)
                            .parseStrict()
                            .parseDefaulting(ChronoField.ERA, 1)
                            .parseDefaulting(firstDay(java), 1),
                    !java.matches(".*[Hhk].*")));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "the time format is '" + text
                            + "', but must be dmy, mdy, s, ms, us, ns, none, or a pattern such as '%d/%m/%Y %H:%M' or 'dd/MM/yyyy HH:mm'",
                    e);
        }
    }

    /** Empty if the cell is not written so, or lies outside the years 1000 to 9999. */
    Optional<Temporal> parse(String cell) {
        try {
            Temporal time = parser.apply(cell);
            int year =
                    (time instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : time).get(ChronoField.YEAR);
            return year >= 1000 && year <= 9999 ? Optional.of(time) : Optional.empty();
        } catch (DateTimeException | ArithmeticException e) {
            return Optional.empty();
        }
    }

    /** The field that a pattern of months, quarters or years leaves open. A pattern with days needs none. */
    private static TemporalField firstDay(String pattern) {
        if (pattern.matches(".*[dD].*")) {
            return ChronoField.ERA;
        }
        return pattern.matches(".*[ML].*")
                ? ChronoField.DAY_OF_MONTH
                : pattern.contains("Q") ? IsoFields.DAY_OF_QUARTER : ChronoField.DAY_OF_YEAR;
    }

    private static TimeFormat unit(String unit, boolean bySize) {
        int digits = UNITS.getOrDefault(unit, 0);
        return new TimeFormat("epoch " + unit, cell -> epoch(cell, digits, bySize ? 1e8 : -1e11, 1e11));
    }

    /** Takes the digits of a unit in nanoseconds, and the bounds in seconds. */
    private static Instant epoch(String cell, int digits, double least, double most) {
        BigDecimal millis = DECIMAL.matcher(cell).matches()
                ? new BigDecimal(cell.replace(',', '.')).scaleByPowerOfTen(digits - 6)
                : null;
        if (millis == null || millis.doubleValue() < 1000 * least || millis.doubleValue() >= 1000 * most) {
            throw new DateTimeException(cell);
        }
        BigDecimal whole = millis.setScale(0, RoundingMode.FLOOR);
        return Instant.ofEpochMilli(whole.longValueExact())
                .plusNanos(millis.subtract(whole).scaleByPowerOfTen(6).longValue());
    }

    /** A date that ends in a year of four digits, or of two from 1970. */
    private static TimeFormat dated(String name, String start) {
        return pattern(
                name,
                new DateTimeFormatterBuilder()
                        .parseCaseInsensitive()
                        .appendPattern(start)
                        .parseLenient()
                        .appendValueReduced(ChronoField.YEAR, 2, 4, 1970)
                        .parseStrict(),
                true);
    }

    private static TimeFormat pattern(String name, DateTimeFormatterBuilder date, boolean withClock) {
        if (withClock) {
            date.parseCaseInsensitive().optionalStart().appendPattern("['T'][_][,][ ]");
            for (String hour : List.of("h", "H")) {
                date.optionalStart()
                        .appendPattern(hour + ":mm[:ss]")
                        .optionalStart()
                        .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
                        .optionalEnd()
                        .appendPattern(hour.equals("h") ? "[ ]a" : "")
                        .optionalEnd();
            }
            date.appendPattern("[' DST'][ ][XXX][XX][X]").optionalEnd();
        }
        DateTimeFormatter formatter = date.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
        return new TimeFormat(name, cell -> {
            String ended = END_OF_DAY.matcher(cell).replaceFirst("00:00");
            TemporalAccessor parsed = formatter.parse(
                    withClock && (cell.endsWith("UTC") || cell.endsWith("GMT"))
                            ? ended.substring(0, ended.length() - 3) + "Z"
                            : ended);
            // A twelve-hour clock without am or pm resolves to no time, which must not pass for midnight.
            LocalTime clock =
                    parsed.isSupported(ChronoField.HOUR_OF_AMPM) ? LocalTime.from(parsed) : LocalTime.MIDNIGHT;
            LocalDateTime local =
                    LocalDate.from(parsed).plusDays(ended.equals(cell) ? 0 : 1).atTime(clock);
            ZoneId zone = parsed.query(TemporalQueries.zone());
            return zone == null ? local : local.atZone(zone).toInstant();
        });
    }

    private static String ofStrftime(String text) {
        return Pattern.compile("%-?(.)|[^%]+")
                .matcher(text.replace(".%f", "%f"))
                .replaceAll(part -> Matcher.quoteReplacement(
                        part.group(1) == null
                                ? "'" + part.group().replace("'", "''") + "'"
                                : part.group(1).equals("f")
                                        ? ".SSSSSS"
                                        : Arrays.stream(STRFTIME.split(" "))
                                                .filter(entry -> entry.startsWith(part.group(1)))
                                                .findFirst()
                                                .orElseThrow(IllegalArgumentException::new)
                                                .substring(1)));
    }
}
