package tfm.core.definition;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;

/** The periods of a local clock, such as its hours, its days, its weeks from Monday, or its quarters. */
public record ClockPeriods(Duration period, ZoneId zone) {
    private static final long MONDAY = Instant.parse("2018-01-01T00:00:00Z").toEpochMilli();

    /** Of the period that holds a time. */
    public Instant start(Instant time) {
        ZonedDateTime local = time.atZone(zone);
        long months = Durations.months(period);
        if (months > 0) {
            YearMonth month = YearMonth.from(local);
            return month.minusMonths(Math.floorMod(month.getLong(ChronoField.PROLEPTIC_MONTH), months))
                    .atDay(1)
                    .atStartOfDay(zone)
                    .toInstant();
        }
        long into = Math.floorMod(
                time.toEpochMilli() + 1000L * local.getOffset().getTotalSeconds() - MONDAY, period.toMillis());
        return ZonedDateTime.ofLocal(
                        local.toLocalDateTime().truncatedTo(ChronoUnit.MILLIS).minus(into, ChronoUnit.MILLIS),
                        zone,
                        local.getOffset())
                .toInstant();
    }

    /** Of the period that begins at a time. A day may have 23 or 25 hours. */
    public Instant end(Instant start) {
        return start(start.plusMillis(3 * period.toMillis() / 2));
    }
}
