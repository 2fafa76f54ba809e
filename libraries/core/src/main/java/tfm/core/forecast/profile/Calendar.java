package tfm.core.forecast.profile;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.stream.Stream;
import tfm.core.definition.StreamDefinition;

/** A stream's local days, counted from 1970-01-01, and the kind of each. */
public final class Calendar {
    static final long DAY = Duration.ofDays(1).toMillis();

    private final ZoneRules zone;
    private final Week week;
    private final long[] holidays;

    /** Daily frames keep their day when a change of the clocks moves them from midnight to 23:00. */
    private final long slack;

    Calendar(StreamDefinition definition, ZoneId clock, Week week) {
        this.week = week;
        zone = clock.getRules();
        slack = definition.requirePeriod().toMillis() / 12;
        holidays = Stream.ofNullable(definition.holidays())
                .flatMap(listed -> listed.requireDates().stream())
                .mapToLong(LocalDate::toEpochDay)
                .toArray();
    }

    /** From 1 for Monday to 7. */
    public static int weekday(long day) {
        return Math.floorMod(day + 3, 7) + 1;
    }

    public long day(Instant time) {
        return Math.floorDiv(time.toEpochMilli() + offset(time) + slack, DAY);
    }

    public boolean isHoliday(long day) {
        return Arrays.binarySearch(holidays, day) >= 0;
    }

    /** From 0 up to {@link Week#KINDS}. */
    public int kind(long day) {
        return week.kind(weekday(day), isHoliday(day));
    }

    Week week() {
        return week;
    }

    /** The same time on the local clock, so many days before. */
    Instant before(Instant time, int days) {
        Instant earlier = time.minusMillis(days * DAY);
        return earlier.plusMillis(offset(time) - offset(earlier));
    }

    private long offset(Instant time) {
        return 1000L * zone.getOffset(time).getTotalSeconds();
    }
}
