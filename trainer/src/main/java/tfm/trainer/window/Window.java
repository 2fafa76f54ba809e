package tfm.trainer.window;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Course;
import tfm.core.history.SeriesBuffer;
import tfm.core.stream.SignalStream;
import tfm.learning.task.TrainingData;

/** The recent frames of one stream's series, placed as the stream-app places them: a repeat replaces, readings merge, and a gap stays. */
public final class Window {
    /** What the map and the array add to a frame's values. */
    private static final int FRAME_OVERHEAD_BYTES = 100;

    private static final Logger LOG = LoggerFactory.getLogger(Window.class);

    /** A series is worth keeping with so many times the frames that a fit needs at least. */
    private static final int USEFUL_MULTIPLE = 4;

    private static final int SHORTEST_USEFUL = 100;

    private CatalogStream stream;
    private final SeriesLimit limit;

    /** For each series, how many frames had come to the window before its last. */
    private final Map<String, Long> lastArrival = new HashMap<>();

    private long arrivals;
    private boolean lacksMemory;
    private final Map<String, SeriesBuffer> series = new TreeMap<>();
    private final Map<String, Instant> lastWritten = new HashMap<>();
    private int frames;
    private final ScoreTrend trend;
    private long progress;

    /** No series was last heard before this, so most new ones need not look at the others. */
    private Instant earliestWritten = Instant.MAX;

    /** Unaffected by later frames. It shares the arrays, which nobody changes. */
    public record Snapshot(SignalStream stream, SortedMap<String, ArrayHistory> series, Instant newest) {}

    /** It learns from so many series at most. */
    public Window(CatalogStream stream, int mostSeries) {
        this.stream = stream;
        limit = new SeriesLimit(mostSeries, stream.definition().lifetime());
        trend = new ScoreTrend(stream.definition());
    }

    public CatalogStream stream() {
        return stream;
    }

    /** Goes on under a stream's new definition, if that reads the same frames from the spectra. */
    boolean adopts(CatalogStream changed) {
        boolean alike = changed.equals(stream) || rules(changed).equals(rules(stream));
        stream = alike ? changed : stream;
        return alike;
    }

    /** Keeps {@code refit.window} of each series. */
    public void add(Spectrum spectrum, int generation) {
        stream.readings(spectrum)
                .map(readings -> stream.blankForgotten(readings, generation))
                .ifPresent(readings -> {
                    SeriesBuffer own = series.computeIfAbsent(
                            spectrum.getSeries(),
                            name -> new SeriesBuffer(
                                    spectrum.getTime(),
                                    stream.definition().period(),
                                    stream.definition().zone()));
                    frames -= own.size();
                    own.follow(
                            spectrum.getTime(),
                            new Course.Arrival(!spectrum.getBackfill(), spectrum.getStamped()),
                            stream.definition().window(),
                            earlier -> stream.merged(spectrum, readings, () -> earlier));
                    frames += own.size();
                    lastArrival.put(spectrum.getSeries(), arrivals++);
                });
    }

    long bytes() {
        return frames * bytesOfAFrame();
    }

    /** Whether the stream-app had room for the series of a spectrum that was written at this time. */
    boolean admits(String name, Instant written) {
        return limit.admits(name, written, this::drop);
    }

    /** For people, once frames were dropped for want of memory. */
    public Optional<String> shortage() {
        return lacksMemory
                ? Optional.of("the trainer's memory holds only %d frames of %d series; raise -Xmx in TFM_TRAINER_OPTS"
                        .formatted(frames, series.size()))
                : Optional.empty();
    }

    /** Notes when a series' spectrum was written. A new series drops those that have been silent for both {@code forgetAfter} and the window. */
    void noteWritten(String name, Instant written) {
        earliestWritten = Collections.min(List.of(earliestWritten, written));
        if (lastWritten.put(name, written) != null) {
            return;
        }
        Instant oldest = written.minus(Collections.max(
                List.of(stream.definition().lifetime(), stream.definition().retention())));
        if (earliestWritten.isBefore(oldest)) {
            lastWritten.values().removeIf(time -> time.isBefore(oldest));
            earliestWritten = Collections.min(lastWritten.values());
            series.keySet().retainAll(lastWritten.keySet());
            lastArrival.keySet().retainAll(series.keySet());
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
        series.forEach((name, one) -> copy.put(name, one.settled()));
        copy.values().removeIf(history -> history.size() == 0);
        return new Snapshot(
                stream.signalStream(),
                copy,
                series.values().stream()
                        .map(SeriesBuffer::newest)
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.MIN));
    }

    /** Frees a twentieth more than it must, so that this is seldom needed. Long series lose their oldest frames first. Once none is longer than a fit needs, whole series go. */
    void shrinkTo(long bytes) {
        long mostFrames = bytes / bytesOfAFrame();
        if (frames <= mostFrames) {
            return;
        }
        long target = mostFrames - mostFrames / 20;
        int useful = usefulLength();
        for (int longest = longestSeries(); frames > target && longest > useful; ) {
            longest = Math.max(useful, longest - longest / 20 - 1);
            shortenAllTo(longest);
        }
        for (String name : leastUsefulFirst(mostFrames)) {
            if (frames > target && series.size() > 1) {
                drop(name);
            }
        }
        if (frames > target) {
            shortenAllTo((int) target);
        }
        if (!lacksMemory) {
            lacksMemory = true;
            LOG.warn(
                    "{}: frames are dropped, since {}",
                    stream.name(),
                    shortage().orElseThrow());
        }
    }

    private long bytesOfAFrame() {
        return (long) Float.BYTES * stream.signalStream().values() + FRAME_OVERHEAD_BYTES;
    }

    private static List<Object> rules(CatalogStream stream) {
        StreamDefinition definition = stream.definition();
        return List.of(
                stream.incarnation(),
                stream.signalStream().layout().id(),
                stream.forgettings(),
                definition.readingRule(),
                definition.zone(),
                definition.window(),
                definition.lifetime());
    }

    private int usefulLength() {
        return stream.definition().tasks().stream()
                .mapToInt(task -> USEFUL_MULTIPLE * TrainingData.fewestFrames(task, stream.definition()))
                .reduce(SHORTEST_USEFUL, Math::max);
    }

    /** Those that have ended, oldest first, and then the shortest. Dropping live ones in turn would keep all of them short. */
    private List<String> leastUsefulFirst(long mostFrames) {
        long recent = arrivals - mostFrames / 2;
        return series.entrySet().stream()
                .sorted(Comparator.comparingLong((Map.Entry<String, SeriesBuffer> one) ->
                                Math.min(recent, lastArrival.getOrDefault(one.getKey(), 0L)))
                        .thenComparingInt(one -> one.getValue().size()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private void shortenAllTo(int length) {
        series.values().forEach(one -> one.dropOldest(Math.max(0, one.size() - Math.max(1, length))));
        frames = series.values().stream().mapToInt(SeriesBuffer::size).sum();
    }

    private void drop(String name) {
        lastArrival.remove(name);
        Optional.ofNullable(series.remove(name)).ifPresent(gone -> frames -= gone.size());
    }
}
