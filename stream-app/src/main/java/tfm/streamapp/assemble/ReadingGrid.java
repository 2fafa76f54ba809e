package tfm.streamapp.assemble;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.TimeGrid;

/**
 * The slots that a series' readings round to.
 *
 * @param start the time of slot 0, in epoch milliseconds
 * @param averaged how many readings have had a say in the start
 * @param closed the newest slot whose frame has closed
 * @param closedAt when a frame last closed, by the wall clock
 * @param dropped the newest slot whose sums are no longer kept
 */
record ReadingGrid(long start, int averaged, long closed, Instant closedAt, long dropped) {
    private static final int MOST_AVERAGED = 256;
    private static final long NONE = Long.MIN_VALUE;

    static ReadingGrid startingAt(Instant time) {
        return new ReadingGrid(time.toEpochMilli(), 0, NONE, Instant.EPOCH, NONE);
    }

    static ReadingGrid decode(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        return new ReadingGrid(
                bytes.getLong(),
                bytes.getInt(),
                bytes.getLong(),
                Instant.ofEpochMilli(bytes.getLong()),
                bytes.getLong());
    }

    byte[] encode() {
        return ByteBuffer.allocate(4 * Long.BYTES + Integer.BYTES)
                .putLong(start)
                .putInt(averaged)
                .putLong(closed)
                .putLong(closedAt.toEpochMilli())
                .putLong(dropped)
                .array();
    }

    /** Without a period, only readings of the same millisecond belong together. */
    TimeGrid slots(StreamDefinition definition) {
        return new TimeGrid(
                Instant.ofEpochMilli(start),
                Objects.requireNonNullElse(definition.period(), Duration.ofMillis(1)),
                definition.zone());
    }

    /** The first reading has its jitter like any other, so the grid moves to the mean of the first ones. */
    ReadingGrid withReadingAt(StreamDefinition definition, Instant time) {
        if (closed != NONE || averaged == MOST_AVERAGED) {
            return this;
        }
        TimeGrid slots = slots(definition);
        long jitter = Duration.between(slots.time(slots.slot(time)), time).toMillis();
        return new ReadingGrid(start + jitter / (averaged + 1), averaged + 1, NONE, closedAt, dropped);
    }

    /** The first close settles the grid: on the local clock's round times, if those lie within an eighth of a period. */
    ReadingGrid closing(StreamDefinition definition, long slot, Instant now) {
        TimeGrid slots = slots(definition);
        TimeGrid round = new TimeGrid(
                slots.start()
                        .atZone(definition.zone())
                        .truncatedTo(ChronoUnit.DAYS)
                        .toInstant(),
                slots.period(),
                slots.zone());
        long near = round.time(round.slot(slots.start())).toEpochMilli();
        boolean snaps =
                closed == NONE && 8 * Math.abs(near - start) <= slots.period().toMillis();
        return new ReadingGrid(snaps ? near : start, averaged, Math.max(closed, slot), now, dropped);
    }

    ReadingGrid dropping(long slot) {
        return new ReadingGrid(start, averaged, closed, closedAt, Math.max(dropped, slot));
    }
}
