package tfm.wire.input;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** Times as users write them. */
public final class Times {
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");
    private static final int MOST_DIGITS = 18;
    private static final long SECONDS_OF_2001 = 1_000_000_000;
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[XXX][X]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private Times() {}

    /**
     * Reads epoch milliseconds or ISO 8601, where a space may stand for the T. A time without an offset is in the zone.
     * Empty if the text is neither, or lies outside the years 1 to 9999.
     */
    public static Optional<Instant> parse(String text, ZoneId zone) {
        try {
            Instant time = isWholeNumber(text) ? Instant.ofEpochMilli(Long.parseLong(text)) : iso(text, zone);
            return Optional.of(time.truncatedTo(ChronoUnit.MILLIS))
                    .filter(one -> !one.isBefore(EARLIEST) && !one.isAfter(LATEST));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /**
     * The time of a record, which is rejected if that cannot be read or is a number of seconds. As milliseconds, the seconds from 2001 to the latest
     * time are some days of January 1970. A series that is truly there lies on its period or on the quarter hours.
     */
    public static Instant require(String text, ZoneId zone, @Nullable Duration period, Instant latest) {
        Instant time = parse(text, zone)
                .orElseThrow(() -> new BadRecordException(
                        Reason.BAD_TIME,
                        "'time' is '" + text + "', but must be ISO 8601 or epoch milliseconds, before the year 10000"));
        long number = time.toEpochMilli();
        if (isWholeNumber(text)
                && number >= SECONDS_OF_2001
                && number <= latest.getEpochSecond()
                && Stream.concat(Stream.of(Duration.ofMinutes(15)), Stream.ofNullable(period))
                        .noneMatch(step -> number % step.toMillis() == 0)) {
            throw new BadRecordException(
                    Reason.BAD_TIME,
                    "'time' is %s, which looks like seconds, but a number must be epoch milliseconds; multiply it by 1000"
                            .formatted(text));
        }
        return time;
    }

    /** As {@link #parse} reads it. */
    static @Nullable String text(@Nullable Instant time) {
        return time == null ? null : Long.toString(time.toEpochMilli());
    }

    /** Whether {@link #parse} takes it as epoch milliseconds. */
    public static boolean isWholeNumber(String text) {
        int first = text.startsWith("-") ? 1 : 0;
        int end = first;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end == text.length() && end > first && end - first <= MOST_DIGITS;
    }

    private static Instant iso(String text, ZoneId zone) {
        TemporalAccessor parsed = ISO.parse(text.strip().replaceFirst(" ", "T"));
        LocalTime clock = Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
        ZoneId place = Objects.requireNonNullElse(parsed.query(TemporalQueries.offset()), zone);
        return LocalDate.from(parsed).atTime(clock).atZone(place).toInstant();
    }
}
