package tfm.trainer.window;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.history.ArrayHistory;
import tfm.core.history.SeriesBuffer;
import tfm.core.stream.SignalStream;

/** The recent frames of one stream's series, placed as the stream-app places them: a repeat replaces, readings merge, and a gap stays. */
public final class Window {
    /** What the map and the array add to a frame's values. */
    private static final int FRAME_OVERHEAD_BYTES = 100;

    private final CatalogStream stream;
    private final Map<String, SeriesBuffer> series = new TreeMap<>();
    private final Map<String, Instant> lastWritten = new HashMap<>();
    private int frames;
    private final ScoreTrend trend;
    private long progress;
    private Instant newest = Instant.MIN;

    /** No series was last heard before this, so most new ones need not look at the others. */
    private Instant earliestWritten = Instant.MAX;

    /** Unaffected by later frames. It shares the arrays, which nobody changes. */
    public record Snapshot(SignalStream stream, SortedMap<String, ArrayHistory> series, Instant newest) {}

    public Window(CatalogStream stream) {
        this.stream = stream;
        trend = new ScoreTrend(stream.definition());
    }

    public CatalogStream stream() {
        return stream;
    }

    /** Keeps {@code refit.window} of each series, and less if all of them would take more than so many bytes. */
    public void add(Spectrum spectrum, int generation, long memory) {
        stream.readings(spectrum)
                .map(readings -> stream.blankForgotten(readings, generation))
                .ifPresent(readings -> {
                    SeriesBuffer own = series.computeIfAbsent(
                            spectrum.getSeries(),
                            name -> new SeriesBuffer(
                                    spectrum.getTime(), stream.definition().period()));
                    frames -= own.size();
                    own.put(spectrum.getTime(), earlier -> stream.merged(spectrum, readings, () -> earlier));
                    own.keepLast(stream.definition().window());
                    frames += own.size();
                    newest = Collections.max(List.of(newest, spectrum.getTime()));
                    shrinkTo(memory / ((long) Float.BYTES * readings.length + FRAME_OVERHEAD_BYTES));
                });
    }

    /** Notes when a series' spectrum was written. A new series drops those that have been silent for both {@code forgetAfter} and the window. */
    void noteWritten(String name, Instant written) {
        earliestWritten = Collections.min(List.of(earliestWritten, written));
        if (lastWritten.put(name, written) != null) {
            return;
        }
        Instant oldest = written.minus(Collections.max(
                List.of(stream.definition().lifetime(), stream.definition().window())));
        if (earliestWritten.isBefore(oldest)) {
            lastWritten.values().removeIf(time -> time.isBefore(oldest));
            earliestWritten = Collections.min(lastWritten.values());
            series.keySet().retainAll(lastWritten.keySet());
            frames = series.values().stream().mapToInt(SeriesBuffer::size).sum();
        }
    }

    public int frames() {
        return frames;
    }

    public int longestSeries() {
        return series.values().stream().mapToInt(SeriesBuffer::size).max().orElse(0);
    }

    /** The sum of the offsets after its newest spectra. It is the same for every trainer that has read as far. */
    public long progress() {
        return progress;
    }

    void advance(long offsets) {
        progress += offsets;
    }

    public ScoreTrend trend() {
        return trend;
    }

    public Snapshot snapshot() {
        SortedMap<String, ArrayHistory> copy = new TreeMap<>();
        series.forEach((name, one) -> copy.put(name, one.history()));
        return new Snapshot(stream.signalStream(), copy, newest);
    }

    /** Once over the limit, every series gives up its oldest twentieth, so that this is seldom needed. */
    private void shrinkTo(long mostFrames) {
        while (frames > mostFrames) {
            series.values().forEach(one -> one.dropOldest(one.size() / 20 + 1));
            series.values().removeIf(one -> one.size() == 0);
            frames = series.values().stream().mapToInt(SeriesBuffer::size).sum();
        }
    }
}
