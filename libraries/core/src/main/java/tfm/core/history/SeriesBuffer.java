package tfm.core.history;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects a series' frames in memory. The first frame starts the grid, and each takes the nearest slot. */
public final class SeriesBuffer {
    /** Without a period no frame replaces another, so each millisecond has this many slots. */
    private static final int SLOTS_PER_MILLISECOND = 1 << 14;

    private TimeGrid grid;
    private Course course;
    private final int slotsPerPeriod;
    private final NavigableMap<Long, float[]> frames = new TreeMap<>();

    public SeriesBuffer(Instant first, @Nullable Duration period, ZoneId zone) {
        grid = new TimeGrid(first, Objects.requireNonNullElse(period, Duration.ofMillis(1)), zone);
        course = Course.startingAt(first);
        slotsPerPeriod = period == null ? SLOTS_PER_MILLISECOND : 1;
    }

    /** The function gets the frame that the slot holds, or null, and gives the one that it holds from now on. */
    public void put(Instant time, Function<float @Nullable [], float[]> frame) {
        long slot = slotsPerPeriod * grid.slot(time);
        while (slotsPerPeriod > 1 && frames.containsKey(slot)) {
            slot++;
        }
        frames.put(slot, frame.apply(frames.get(slot)));
    }

    public int size() {
        return frames.size();
    }

    /** The same for a live series, whose {@link Course} it follows. It drops the frames that lie so long or longer before the settled one. */
    public void follow(
            Instant time, Course.Arrival arrival, Duration span, Function<float @Nullable [], float[]> frame) {
        course = course.facing(grid, time);
        grid = new TimeGrid(course.start(), grid.period(), grid.zone());
        course = course.after(grid.slot(time), arrival);
        put(time, frame);
        frames.headMap(slotsPerPeriod * (course.settled() - Math.max(1, span.dividedBy(grid.period()))), true)
                .clear();
    }

    /** The time of a live series' newest frame that is beyond doubt. */
    public Instant newest() {
        return grid.time(course.settled());
    }

    /** A live series' history, without the frames whose place in time is in doubt. Without a period, that place means nothing. */
    public ArrayHistory settled() {
        return slotsPerPeriod > 1 ? history() : ArrayHistory.of(grid, frames.headMap(course.settled(), true));
    }

    public void dropOldest(int count) {
        IntStream.range(0, count).forEach(i -> frames.pollFirstEntry());
    }

    /** Unaffected by later changes. It shares the arrays. */
    public ArrayHistory history() {
        return ArrayHistory.of(grid, frames);
    }
}
