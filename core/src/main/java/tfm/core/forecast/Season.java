package tfm.core.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;

/** A cycle in the data. One of whole days follows the local clock, so 8:00 stays 8:00 when the clocks change. */
record Season(Duration length, ZoneId zone) {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final Duration WEEK = Duration.ofDays(7);
    private static final int HARMONICS = 8;

    /** The same point of the cycle, so many cycles before. */
    Instant earlier(Instant time, int cycles) {
        return length.toMillis() % DAY == 0
                ? time.atZone(zone).minusDays(length.toDays() * cycles).toInstant()
                : time.minus(length.multipliedBy(cycles));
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
