package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.history.TimeGrid;
import tfm.streamapp.recent.SeriesSnapshot.Seen;
import tfm.streamapp.serve.SeriesExtent;
import tfm.wire.codec.Floats;
import tfm.wire.output.Published;

/** The newest frames of one series, from its spectra. With a period they are the newest by their time, and otherwise the last to come. */
public final class RecentFrames {
    public static final int MOST_FRAMES = 288;
    public static final int MOST_VALUES = 500_000;

    private static final Duration CLOCK_SKEW = Duration.ofHours(1);

    private final Published published;
    private final CatalogStream stream;
    private final byte[] key;
    private final @Nullable TimeGrid grid;
    private final Tail tail;
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<Decoded>> decoded = new WeakHashMap<>();

    private record Decoded(Spectrum spectrum, Seen frame) {}

    /** @param start of the series' grid */
    RecentFrames(
            TailReader log,
            TopicPartition spectra,
            Published published,
            CatalogStream stream,
            String series,
            Instant start) {
        this.published = published;
        this.stream = stream;
        key = stream.key(series).getBytes(UTF_8);
        grid = stream.definition().period() == null
                ? null
                : stream.signalStream().grid(start);
        tail = new Tail(log, spectra, limit(stream), stream.since().getTime().minus(CLOCK_SKEW), this::rank);
    }

    /** How many are kept of each of a stream's series. */
    public static int limit(CatalogStream stream) {
        return Math.max(
                2, Math.min(MOST_FRAMES, MOST_VALUES / stream.signalStream().values()));
    }

    /** Oldest first. Records of one slot combine as they do in the series' history. */
    List<Seen> frames(SeriesExtent extent, Instant until) {
        List<ConsumerRecord<byte[], byte[]>> records = grid == null
                ? tail.last(until)
                : tail.upTo(extent.newest(), until)
                        .orElseThrow(() -> new TimeoutException(
                                "the newest frame lies behind a long backfill, and is still being looked for"));
        Map<Long, Seen> frames = new TreeMap<>();
        records.forEach(record -> decoded.computeIfAbsent(record, this::decode)
                .ifPresent(one -> frames.merge(
                        rank(record, one.spectrum), one.frame, (before, sent) -> merged(before, one.spectrum, sent))));
        return List.copyOf(frames.values());
    }

    /** Empty for another series, and for an earlier stream of this name. */
    private OptionalLong rank(ConsumerRecord<byte[], byte[]> record) {
        return Optional.of(record)
                .filter(one -> Arrays.equals(key, one.key()))
                .flatMap(one -> published.read(one.value(), Spectrum.class))
                .filter(spectrum -> spectrum.getIncarnation().equals(stream.incarnation()))
                .map(spectrum -> OptionalLong.of(rank(record, spectrum)))
                .orElse(OptionalLong.empty());
    }

    private long rank(ConsumerRecord<byte[], byte[]> record, Spectrum spectrum) {
        return grid == null ? record.offset() : grid.slot(spectrum.getTime());
    }

    /** A spectrum in an earlier basis is projected anew. */
    private Optional<Decoded> decode(ConsumerRecord<byte[], byte[]> record) {
        Instant written = Instant.ofEpochMilli(record.timestamp());
        int generation = stream.generationAt(record.partition(), record.offset(), written);
        return published
                .read(record.value(), Spectrum.class)
                .flatMap(spectrum -> stream.readings(spectrum)
                        .map(readings -> stream.blankForgotten(readings, generation))
                        .map(readings -> new Decoded(
                                spectrum,
                                new Seen(
                                        spectrum.getTime(),
                                        written,
                                        readings,
                                        spectrum.getBasis()
                                                        .equals(stream.signalStream()
                                                                .basis()
                                                                .id())
                                                ? Floats.array(spectrum.getCoefficients())
                                                : project(readings)))));
    }

    private Seen merged(Seen before, Spectrum spectrum, Seen sent) {
        if (spectrum.getUpdates() == null) {
            return sent;
        }
        float[] readings = stream.merged(spectrum, sent.readings(), before::readings);
        return new Seen(sent.time(), sent.arrived(), readings, project(readings));
    }

    private float[] project(float[] readings) {
        return stream.signalStream()
                .basis()
                .project(stream.signalStream().domain().filled(readings));
    }
}
