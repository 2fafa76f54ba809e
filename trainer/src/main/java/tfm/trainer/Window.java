package tfm.trainer;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.history.ArrayHistory;
import tfm.core.history.TimeGrid;

/** The recent frames of one stream's series, placed as the stream-app places them: a repeat replaces, a gap stays. */
final class Window {
    /** What the map and the array add to a frame's values. */
    private static final int FRAME_OVERHEAD_BYTES = 100;

    private final CatalogStream stream;
    private final Map<String, Series> series = new TreeMap<>();
    private int frames;
    private boolean changed;

    private record Series(TimeGrid grid, TreeMap<Long, float[]> frames) {}

    Window(CatalogStream stream) {
        this.stream = stream;
    }

    CatalogStream stream() {
        return stream;
    }

    /** Keeps {@code refit.window} of each series, and less if all of them would take more than so many bytes. */
    void add(Spectrum spectrum, long memory) {
        stream.readings(spectrum).ifPresent(readings -> {
            Series own = series.computeIfAbsent(
                    spectrum.getSeries(),
                    name -> new Series(stream.stream().grid(spectrum.getTime()), new TreeMap<>()));
            frames += own.frames.put(own.grid.slot(spectrum.getTime()), readings) == null ? 1 : 0;
            changed = true;
            long slots = Math.max(1, stream.definition().refit().window().dividedBy(own.grid.period()));
            while (own.frames.firstKey() <= own.frames.lastKey() - slots) {
                dropOldest(own);
            }
            shrinkTo(memory / ((long) Float.BYTES * readings.length + FRAME_OVERHEAD_BYTES));
        });
    }

    int frames() {
        return frames;
    }

    int longestSeries() {
        return series.values().stream().mapToInt(one -> one.frames.size()).max().orElse(0);
    }

    /** Whether a frame has come since the last snapshot. */
    boolean hasChanged() {
        return changed;
    }

    /** Unaffected by later frames. It shares the arrays, which nobody changes. */
    SortedMap<String, ArrayHistory> snapshot() {
        changed = false;
        SortedMap<String, ArrayHistory> copy = new TreeMap<>();
        series.forEach((name, one) -> copy.put(name, ArrayHistory.of(one.grid, one.frames)));
        return copy;
    }

    /** Once over the limit, every series gives up its oldest twentieth, so that this is seldom needed. */
    private void shrinkTo(long mostFrames) {
        while (frames > mostFrames) {
            for (Series one : series.values()) {
                for (int surplus = one.frames.size() / 20 + 1; surplus > 0; surplus--) {
                    dropOldest(one);
                }
            }
            series.values().removeIf(one -> one.frames.isEmpty());
        }
    }

    private void dropOldest(Series one) {
        one.frames.pollFirstEntry();
        frames--;
    }
}
