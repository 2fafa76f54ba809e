package tfm.streamapp.recent;

import jakarta.ws.rs.ServiceUnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Store;
import tfm.catalog.offsets.PartitionReader;
import tfm.core.history.ArrayHistory;
import tfm.streamapp.serve.Changelogs;
import tfm.streamapp.serve.SeriesExtent;
import tfm.streamapp.store.SeriesStore;

/** The whole history of any series, from the changelog of its store. So it is the one that the series' forecasts read, on whichever instance. */
public final class SeriesHistories {

    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MOST_COPIES = 16;

    /** For the series other than the one that is asked for. */
    private static final long SPARE_BYTES = 64 << 20;

    /** The values are held as they were stored, decoded, and checked, and that may take half of the heap. */
    private static final int HEAP_FOR_A_VALUE = 2 * 3 * Float.BYTES;

    private final Cluster cluster;

    /** Questions about a series tend to come together. The one that was used longest ago comes first. */
    private final Map<String, Copy> copies = new LinkedHashMap<>(MOST_COPIES, 1, true);

    private static final class Copy {
        private final NavigableMap<Long, byte[]> frames = new TreeMap<>();
        private long next;

        long bytes() {
            return frames.isEmpty()
                    ? 0
                    : (long) frames.size() * frames.firstEntry().getValue().length;
        }
    }

    public SeriesHistories(Cluster cluster) {
        this.cluster = cluster;
    }

    /** After a time-out, the next call reads on from where this one stopped. */
    public synchronized ArrayHistory of(CatalogStream stream, String series, SeriesExtent extent) {
        checkRoom(
                (extent.newest() - extent.oldest() + 1) * stream.signalStream().values());
        Instant start = extent.start();
        String key = Changelogs.seriesKey(stream, series) + "@" + start;
        Copy own = copies.computeIfAbsent(key, absent -> new Copy());
        while (copies.size() > MOST_COPIES
                || copies.values().stream().mapToLong(Copy::bytes).sum() - own.bytes() > SPARE_BYTES) {
            copies.remove(copies.keySet().iterator().next());
        }
        List<TopicPartition> partitions = cluster.partitions(Store.FRAMES.changelog(cluster.settings()));
        TopicPartition partition = partitions.get(Changelogs.partition(stream, series, partitions.size()));
        Predicate<byte[]> wanted = Changelogs.keysOf(stream, series);
        try (PartitionReader<byte[]> reader = new PartitionReader<>(
                cluster.clients().consumer(PartitionReader.NO_WAIT, new ByteArrayDeserializer()), cluster.clock())) {
            long end = reader.consumer().endOffsets(List.of(partition)).getOrDefault(partition, 0L);
            own.next = reader.read(
                    partition, own.next, end, cluster.clock().instant().plus(PATIENCE), record -> {
                        if (wanted.test(record.key())) {
                            own.frames.compute(
                                    SeriesStore.number(Bytes.wrap(record.key())), (slot, old) -> record.value());
                        }
                    });
            if (own.next < end) {
                throw new org.apache.kafka.common.errors.TimeoutException(
                        "the history of the series is still being read; ask again");
            }
        }
        SortedMap<Long, float[]> frames = new TreeMap<>();
        own.frames.forEach(
                (slot, value) -> Changelogs.frame(stream, value).ifPresent(frame -> frames.put(slot, frame)));
        return ArrayHistory.of(stream.signalStream().grid(start), frames);
    }

    private static void checkRoom(long values) {
        long needed = HEAP_FOR_A_VALUE * values;
        if (needed > Runtime.getRuntime().maxMemory()) {
            throw new ServiceUnavailableException(
                    "this needs the series' whole history in memory, and for that a heap of %d MB"
                            .formatted(needed >> 20));
        }
    }
}
