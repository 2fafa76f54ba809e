package tfm.core.history;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;

/** An unchanging history in memory. A gap of any length takes no room. */
public final class ArrayHistory implements History {
    private final TimeGrid grid;
    private final long[] slots;
    private final float[][] frames;
    private final Covariates covariates;
    private final Map<Object, Map<Long, float[]>> memos = Collections.synchronizedMap(new WeakHashMap<>());
    private volatile @Nullable Checked checked;

    /** The last result of {@link #readings}, since a backtest asks at every origin. */
    private record Checked(StreamDefinition definition, int values, ArrayHistory readings) {}

    private ArrayHistory(TimeGrid grid, long[] slots, float[][] frames, Covariates covariates) {
        this.covariates = covariates;
        this.grid = grid;
        this.slots = slots;
        this.frames = frames;
    }

    public static ArrayHistory of(TimeGrid grid, SortedMap<Long, float[]> frames) {
        long[] slots = frames.keySet().stream().mapToLong(Long::longValue).toArray();
        return new ArrayHistory(grid, slots, frames.values().toArray(float[][]::new), Covariates.NONE);
    }

    /** Frames one period apart, from the start of the grid. */
    public static ArrayHistory of(TimeGrid grid, float[][] frames) {
        return new ArrayHistory(grid, LongStream.range(0, frames.length).toArray(), frames.clone(), Covariates.NONE);
    }

    /** The same frames with these covariates. */
    public ArrayHistory with(Covariates known) {
        return new ArrayHistory(grid, slots, frames, known);
    }

    @Override
    public Covariates covariates() {
        return covariates;
    }

    @Override
    public Map<Long, float[]> memo(Object key) {
        return memos.computeIfAbsent(key, absent -> new ConcurrentHashMap<>());
    }

    @Override
    public TimeGrid grid() {
        return grid;
    }

    @Override
    public float @Nullable [] frame(long slot) {
        if (slots.length == 0 || slot < slots[0] || slot > slots[slots.length - 1]) {
            return null;
        }
        // Its index is fixed to within the number of empty slots, and most series have few.
        int from = (int) Math.max(0, slots.length - 1 - (slots[slots.length - 1] - slot));
        int to = (int) Math.min(slots.length - 1, slot - slots[0]);
        int index = Arrays.binarySearch(slots, from, to + 1, slot);
        return index < 0 ? null : frames[index];
    }

    /** With NaN for each value that the definition counts as missing. Refuses another period, and frames that have not so many values. */
    public ArrayHistory readings(StreamDefinition definition, int values) {
        Checked last = checked;
        if (last == null || last.values != values || !last.definition.equals(definition)) {
            if (!grid.period().equals(definition.requirePeriod())) {
                throw new InputException("the history has a period of %s, but %s has %s"
                        .formatted(
                                Durations.format(grid.period()),
                                definition.name(),
                                Durations.format(definition.requirePeriod())));
            }
            float[][] readings = Arrays.stream(frames)
                    .map(frame -> definition.readings(frame, values))
                    .toArray(float[][]::new);
            last = new Checked(
                    definition,
                    values,
                    Arrays.equals(readings, frames) ? this : new ArrayHistory(grid, slots, readings, covariates));
            checked = last;
        }
        return last.readings;
    }

    /** The origin just after the newest frame. */
    public Origin end() {
        if (slots.length == 0) {
            throw new InputException("the history has no frame");
        }
        return new Origin(this, slots[slots.length - 1] + 1);
    }

    /** The number of frames. */
    public int size() {
        return slots.length;
    }

    /** The slot of the frame with this index. */
    public long slot(int index) {
        return slots[index];
    }

    public List<float[]> frames() {
        return List.of(frames);
    }

    /** With an earlier history before it, on that one's grid. If that one does not end before this begins, this alone. */
    public ArrayHistory after(ArrayHistory earlier) {
        long offset = earlier.grid.slot(grid.start());
        if (slots[0] + offset <= earlier.slots[earlier.size() - 1]) {
            return this;
        }
        return new ArrayHistory(
                earlier.grid,
                LongStream.concat(
                                Arrays.stream(earlier.slots),
                                Arrays.stream(slots).map(slot -> slot + offset))
                        .toArray(),
                Stream.concat(Arrays.stream(earlier.frames), Arrays.stream(frames))
                        .toArray(float[][]::new),
                covariates.over(earlier.covariates));
    }

    /** With each frame changed. */
    public ArrayHistory map(UnaryOperator<float[]> change) {
        return new ArrayHistory(grid, slots, Arrays.stream(frames).map(change).toArray(float[][]::new), covariates);
    }

    /** The first frames alone. */
    public ArrayHistory head(int count) {
        return new ArrayHistory(grid, Arrays.copyOf(slots, count), Arrays.copyOf(frames, count), covariates);
    }
}
