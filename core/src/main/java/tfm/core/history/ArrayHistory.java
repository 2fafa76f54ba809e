package tfm.core.history;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An unchanging history in memory. A gap of any length takes no room. */
public final class ArrayHistory implements History {
    private final TimeGrid grid;
    private final long[] slots;
    private final float[][] frames;

    private ArrayHistory(TimeGrid grid, long[] slots, float[][] frames) {
        this.grid = grid;
        this.slots = slots;
        this.frames = frames;
    }

    public static ArrayHistory of(TimeGrid grid, SortedMap<Long, float[]> frames) {
        long[] slots = frames.keySet().stream().mapToLong(Long::longValue).toArray();
        return new ArrayHistory(grid, slots, frames.values().toArray(float[][]::new));
    }

    /** Frames one period apart, from the start of the grid. */
    public static ArrayHistory of(TimeGrid grid, float[][] frames) {
        return new ArrayHistory(grid, LongStream.range(0, frames.length).toArray(), frames.clone());
    }

    @Override
    public TimeGrid grid() {
        return grid;
    }

    @Override
    public float @Nullable [] frame(long slot) {
        int index = Arrays.binarySearch(slots, slot);
        return index < 0 ? null : frames[index];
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
                        .toArray(float[][]::new));
    }

    /** The first frames alone. */
    public ArrayHistory head(int count) {
        return new ArrayHistory(grid, Arrays.copyOf(slots, count), Arrays.copyOf(frames, count));
    }
}
