package tfm.core.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Origin;

/** A cycle in the data. One of whole days follows the local clock, so 8:00 stays 8:00 when the clocks change. */
record Season(Duration length, ZoneId zone) {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final Duration WEEK = Duration.ofDays(7);
    private static final int HARMONICS = 8;

    /** Ascending. */
    static List<Season> all(StreamDefinition definition) {
        return definition.requireForecast().seasons().stream()
                .map(length -> new Season(length, definition.zone()))
                .toList();
    }

    /** The frame at the same point of the cycle as a step from the origin, so many cycles before. */
    float @Nullable [] frame(Origin origin, int step, int cycles) {
        Instant time = origin.time(step);
        Instant earlier = length.toMillis() % DAY == 0
                ? time.atZone(zone).minusDays(length.toDays() * cycles).toInstant()
                : time.minus(length.multipliedBy(cycles));
        return origin.past(origin.history().grid().slot(earlier));
    }

    /** Where a time lies in the cycle: the weekday for a week, and otherwise sines and cosines. */
    float[] position(Instant time) {
        ZonedDateTime local = time.atZone(zone);
        float[] position = new float[positionWidth()];
        if (length.equals(WEEK)) {
            position[local.getDayOfWeek().getValue() - 1] = 1;
            return position;
        }
        long offset = length.toMillis() % DAY == 0 ? 1000L * local.getOffset().getTotalSeconds() : 0;
        double phase = 2 * Math.PI * Math.floorMod(time.toEpochMilli() + offset, length.toMillis()) / length.toMillis();
        for (int k = 0; k < HARMONICS; k++) {
            position[2 * k] = (float) Math.sin((k + 1) * phase);
            position[2 * k + 1] = (float) Math.cos((k + 1) * phase);
        }
        return position;
    }

    int positionWidth() {
        return length.equals(WEEK) ? 7 : 2 * HARMONICS;
    }
}
