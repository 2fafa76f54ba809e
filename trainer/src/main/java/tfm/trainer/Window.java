package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.history.ArrayHistory;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;

/** The recent frames of one stream's series, placed as the stream-app places them: a repeat replaces, readings merge, and a gap stays. */
final class Window {
    /** What the map and the array add to a frame's values. */
    private static final int FRAME_OVERHEAD_BYTES = 100;

    /** Without a period no frame replaces another, so each millisecond has this many slots. */
    private static final int SLOTS_PER_MILLISECOND = 1 << 14;

    private final CatalogStream stream;
    private final Map<String, Series> series = new TreeMap<>();
    private final Map<String, Instant> heard = new HashMap<>();
    private int frames;
    private final Trend trend;
    private long progress;
    private Instant newest = Instant.MIN;

    /** No series was last heard before this, so most new ones need not look at the others. */
    private Instant earliestHeard = Instant.MAX;

    private record Series(TimeGrid grid, TreeMap<Long, float[]> frames) {}

    /** Unaffected by later frames. It shares the arrays, which nobody changes. */
    record Snapshot(SignalStream stream, SortedMap<String, ArrayHistory> series, Instant newest) {}

    Window(CatalogStream stream) {
        this.stream = stream;
        trend = new Trend(stream.definition());
    }

    CatalogStream stream() {
        return stream;
    }

    /** Keeps {@code refit.window} of each series, and less if all of them would take more than so many bytes. */
    void add(Spectrum spectrum, int generation, long memory) {
        stream.readings(spectrum)
                .map(readings -> stream.remembered(readings, generation))
                .ifPresent(readings -> {
                    Duration period = stream.definition().period();
                    Series own = series.computeIfAbsent(
                            spectrum.getSeries(),
                            name -> new Series(
                                    new TimeGrid(
                                            spectrum.getTime(),
                                            Objects.requireNonNullElse(period, Duration.ofMillis(1))),
                                    new TreeMap<>()));
                    int fineness = period == null ? SLOTS_PER_MILLISECOND : 1;
                    long slot = fineness * own.grid.slot(spectrum.getTime());
                    while (period == null && own.frames.containsKey(slot)) {
                        slot++;
                    }
                    long place = slot;
                    frames +=
                            own.frames.put(slot, stream.merged(spectrum, readings, () -> own.frames.get(place))) == null
                                    ? 1
                                    : 0;

                    newest = Collections.max(List.of(newest, spectrum.getTime()));
                    long slots =
                            fineness * Math.max(1, stream.definition().window().dividedBy(own.grid.period()));
                    while (own.frames.firstKey() <= own.frames.lastKey() - slots) {
                        dropOldest(own);
                    }
                    shrinkTo(memory / ((long) Float.BYTES * readings.length + FRAME_OVERHEAD_BYTES));
                });
    }

    /** Notes when a series' spectrum was written. A new series drops those that have been silent for both {@code forgetAfter} and the window. */
    void hear(String name, Instant written) {
        earliestHeard = Collections.min(List.of(earliestHeard, written));
        if (heard.put(name, written) != null) {
            return;
        }
        Instant oldest = written.minus(Collections.max(
                List.of(stream.definition().lifetime(), stream.definition().window())));
        if (earliestHeard.isBefore(oldest)) {
            heard.values().removeIf(time -> time.isBefore(oldest));
            earliestHeard = Collections.min(heard.values());
            series.keySet().retainAll(heard.keySet());
            frames = series.values().stream().mapToInt(one -> one.frames.size()).sum();
        }
    }

    int frames() {
        return frames;
    }

    int longestSeries() {
        return series.values().stream().mapToInt(one -> one.frames.size()).max().orElse(0);
    }

    /** The sum of the offsets after its newest spectra. It is the same for every trainer that has read as far. */
    long progress() {
        return progress;
    }

    void advance(long offsets) {
        progress += offsets;
    }

    Trend trend() {
        return trend;
    }

    Snapshot snapshot() {
        SortedMap<String, ArrayHistory> copy = new TreeMap<>();
        series.forEach((name, one) -> copy.put(name, ArrayHistory.of(one.grid, one.frames)));
        return new Snapshot(stream.stream(), copy, newest);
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
