package tfm.core.history;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import tfm.core.definition.Durations;

/**
 * The slots of a series: slot 0 is its first frame, and the others lie whole periods from it. Periods of whole days or months
 * follow the zone's calendar, so midnight stays midnight, and a month's last day its last.
 */
public record TimeGrid(Instant start, Duration period, ZoneId zone) {
    private static final long DAY = Duration.ofDays(1).toMillis();

    public TimeGrid(Instant start, Duration period) {
        this(start, period, ZoneOffset.UTC);
    }

    /** The nearest slot, so that jitter is harmless, and so are the uneven lengths of days and months. */
    public long slot(Instant time) {
        long step = period.toMillis();
        return Math.floorDiv(time.toEpochMilli() - start.toEpochMilli() + step / 2, step);
    }

    public Instant time(long slot) {
        long months = Durations.months(period);
        if (months == 0 && period.toMillis() % DAY != 0) {
            return start.plusMillis(slot * period.toMillis());
        }
        ZonedDateTime first = start.atZone(zone);
        if (months == 0) {
            return first.plusDays(slot * period.toDays()).toInstant();
        }
        ZonedDateTime later = first.plusMonths(slot * months);
        boolean atMonthsEnd = first.getDayOfMonth() == first.toLocalDate().lengthOfMonth();
        return (atMonthsEnd ? later.with(TemporalAdjusters.lastDayOfMonth()) : later).toInstant();
    }
}
