package tfm.core.history;

import java.time.Duration;
import java.time.Instant;

/** The slots of a series: slot 0 is its first frame, and the others lie whole periods from it. */
public record TimeGrid(Instant start, Duration period) {

    /** The nearest slot, so that jitter is harmless. */
    public long slot(Instant time) {
        long step = period.toMillis();
        return Math.floorDiv(time.toEpochMilli() - start.toEpochMilli() + step / 2, step);
    }

    public Instant time(long slot) {
        return start.plusMillis(slot * period.toMillis());
    }
}
