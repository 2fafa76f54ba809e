package tfm.core.forecast.profile;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Durations;
import tfm.core.history.Origin;

/** A cycle in the data. One of whole days follows the zone's clock, so 8:00 stays 8:00 when the clocks change, and one of whole months its calendar. */
public record Season(Duration length, ZoneId zone) {
    /** The frame at the same point of the cycle as a step from the origin, so many cycles before. */
    public float @Nullable [] frame(Origin origin, int step, int cycles) {
        Instant time = origin.time(step);
        long months = Durations.months(length);
        Instant earlier = months > 0
                ? time.atZone(zone).minusMonths(months * cycles).toInstant()
                : isOfDays()
                        ? time.atZone(zone).minusDays(length.toDays() * cycles).toInstant()
                        : time.minus(length.multipliedBy(cycles));
        return origin.past(origin.history().grid().slot(earlier));
    }

    /** How many of the cycles before a step have not yet happened at the origin, as in a horizon that is longer than the season. */
    public int unseen(Origin origin, int step) {
        return (int) (origin.history().grid().period().toMillis() * Math.max(0, step) / length.toMillis());
    }

    /** From 0 to 2π. Each month counts as one of 31 days, so that a day of the month keeps its phase. */
    public double phase(Instant time) {
        long months = Durations.months(length);
        if (months > 0) {
            ZonedDateTime local = time.atZone(zone);
            double days = local.getDayOfMonth() - 1 + local.toLocalTime().toSecondOfDay() * 1000.0 / Calendar.DAY;
            return 2
                    * Math.PI
                    * (Math.floorMod(12L * local.getYear() + local.getMonthValue() - 1, months) + days / 31)
                    / months;
        }
        long offset = isOfDays() ? 1000L * zone.getRules().getOffset(time).getTotalSeconds() : 0;
        return 2 * Math.PI * Math.floorMod(time.toEpochMilli() + offset, length.toMillis()) / length.toMillis();
    }

    private boolean isOfDays() {
        return length.toMillis() % Calendar.DAY == 0;
    }
}
