package tfm.core.forecast.profile;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Origin;

/** A cycle in the data. One of whole days follows the local clock, so 8:00 stays 8:00 when the clocks change. */
public record Season(Duration length, ZoneId zone) {
    private static final long DAY = Duration.ofDays(1).toMillis();

    /** Ascending. */
    public static List<Season> all(StreamDefinition definition) {
        return definition.requireForecast().seasons().stream()
                .map(length -> new Season(length, definition.zone()))
                .toList();
    }

    /** How many slots back its cycles are kept: seven of the shortest season, and four of the others. */
    static long reach(StreamDefinition definition) {
        List<Season> all = all(definition);
        return IntStream.range(0, all.size())
                // A change of the clocks can stretch whole days by an hour or two.
                .mapToObj(i -> all.get(i)
                        .length
                        .multipliedBy(i == 0 ? 7 : 4)
                        .plusHours(all.get(i).length.toDays() > 0 ? 2 : 0))
                .mapToLong(back -> back.dividedBy(definition.requirePeriod()))
                .max()
                .orElse(0);
    }

    /** The frame at the same point of the cycle as a step from the origin, so many cycles before. */
    public float @Nullable [] frame(Origin origin, int step, int cycles) {
        Instant time = origin.time(step);
        Instant earlier = length.toMillis() % DAY == 0
                ? time.atZone(zone).minusDays(length.toDays() * cycles).toInstant()
                : time.minus(length.multipliedBy(cycles));
        return origin.past(origin.history().grid().slot(earlier));
    }

    /** From 0 to 2π. */
    public double phase(Instant time) {
        long offset = length.toMillis() % DAY == 0
                ? 1000L * zone.getRules().getOffset(time).getTotalSeconds()
                : 0;
        return 2 * Math.PI * Math.floorMod(time.toEpochMilli() + offset, length.toMillis()) / length.toMillis();
    }
}
