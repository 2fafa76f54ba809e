package tfm.streamapp.assemble;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import tfm.avro.GridState;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Course;
import tfm.core.history.TimeGrid;
import tfm.streamapp.store.StateFormat;

/**
 * The slots that a series' readings round to.
 *
 * @param course of its closed frames
 * @param averaged how many readings have had a say in the start
 * @param closedAt when a frame last closed, by the wall clock
 * @param dropped the newest slot whose sums are no longer kept
 * @param heard how many values the newest closed frame had; the first does not count, since it may have begun anywhere in its period
 */
record ReadingGrid(Course course, int averaged, Instant closedAt, long dropped, int heard) {
    private static final int MOST_AVERAGED = 256;

    static ReadingGrid startingAt(Instant time) {
        return new ReadingGrid(Course.startingAt(time), 0, Instant.EPOCH, Long.MIN_VALUE, Integer.MAX_VALUE);
    }

    static ReadingGrid of(GridState state) {
        return new ReadingGrid(
                StateFormat.course(state.getCourse()),
                state.getAveraged(),
                state.getClosedAt(),
                state.getDropped(),
                state.getHeard());
    }

    GridState state() {
        return new GridState(StateFormat.state(course), averaged, closedAt, dropped, heard);
    }

    /** The slot up to which frames have closed. One with a stray time does not count. */
    long closed() {
        return course.agreeing() == 0 ? Long.MIN_VALUE : course.settled();
    }

    /** Without a period, only readings of the same millisecond belong together. */
    TimeGrid slots(StreamDefinition definition) {
        return new TimeGrid(
                course.start(),
                Objects.requireNonNullElse(definition.period(), Duration.ofMillis(1)),
                definition.zone());
    }

    /** The first reading has its jitter like any other, so the grid moves to the mean of the first ones. After a lone frame far away, that begins again. */
    ReadingGrid withReadingAt(StreamDefinition definition, Instant time) {
        TimeGrid slots = slots(definition);
        Course moved = course.agreeing() == 1 ? course.facing(slots, time) : course;
        if (!moved.equals(course)) {
            return startingAt(moved.start()).withReadingAt(definition, time);
        } else if (course.agreeing() > 0 || averaged == MOST_AVERAGED) {
            return this;
        }
        long jitter = Duration.between(slots.time(slots.slot(time)), time).toMillis();
        return new ReadingGrid(
                course.from(course.start().plusMillis(jitter / (averaged + 1))),
                averaged + 1,
                closedAt,
                dropped,
                heard);
    }

    /** The first close settles the grid: on the local clock's round times, if those lie within an eighth of a period. */
    ReadingGrid closing(StreamDefinition definition, long slot, int values, Instant now) {
        TimeGrid slots = slots(definition);
        TimeGrid round = new TimeGrid(
                slots.start()
                        .atZone(definition.zone())
                        .truncatedTo(ChronoUnit.DAYS)
                        .toInstant(),
                slots.period(),
                slots.zone());
        Instant near = round.time(round.slot(slots.start()));
        boolean snaps = course.agreeing() == 0
                && Duration.between(near, slots.start()).abs().multipliedBy(8).compareTo(slots.period()) <= 0;
        Course next = (snaps ? course.from(near) : course).after(slot, new Course.Arrival(true, false));
        return new ReadingGrid(
                next, averaged, now, dropped, slot == next.head() && next.agreeing() == 2 ? values : heard);
    }

    ReadingGrid dropping(long slot) {
        return new ReadingGrid(course, averaged, closedAt, Math.max(dropped, slot), heard);
    }
}
