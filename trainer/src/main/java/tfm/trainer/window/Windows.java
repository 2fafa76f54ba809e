package tfm.trainer.window;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;

/** Follows the spectra topic, and keeps a {@link Window} for each stream that this trainer learns from. */
public final class Windows implements AutoCloseable {

    private static final Duration POLL = Duration.ofMillis(200);

    /** Between the machine that defined a stream and the stream-apps. It covers a wrong time zone. */
    private static final Duration CLOCK_SKEW = Duration.ofDays(1);

    private final Consumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final long memory;
    private final int mostSeries;

    /** Where the topic ended when the newest window began to fill. Empty once that has been read. */
    private Map<TopicPartition, Long> filledAt = Map.of();

    private final Map<String, Follower> followers = new HashMap<>();

    /** A window, and the offset in each partition before which it has seen everything. */
    private record Follower(Window window, long[] next) {}

    /** The windows share so many bytes equally, and each holds so many series at most. */
    public Windows(Cluster cluster, long memory, int mostSeries) {
        this.mostSeries = mostSeries;
        this.memory = memory;
        partitions = cluster.partitions(Topic.SPECTRA);
        consumer = cluster.clients().consumer(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000));
        consumer.assign(partitions);
    }

    /** Asks for the streams after it has polled, so that they are no older than the records. */
    public void poll(Supplier<List<CatalogStream>> streams) {
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        try {
            if (!follow(streams.get(), records)) {
                records.forEach(this::add);
            }
        } catch (KafkaException e) {
            putBack(records);
            throw e;
        }
    }

    public List<Window> all() {
        return followers.values().stream().map(Follower::window).toList();
    }

    public Optional<Window> of(String stream) {
        return Optional.ofNullable(followers.get(stream)).map(Follower::window);
    }

    /** Until then, a window says nothing of how many frames its stream has. */
    public boolean areFilled() {
        if (!filledAt.isEmpty() && hasRead(filledAt)) {
            filledAt = Map.of();
        }
        return filledAt.isEmpty();
    }

    public boolean hasRead(Map<TopicPartition, Long> offsets) {
        return partitions.stream()
                .allMatch(partition -> consumer.position(partition) >= offsets.getOrDefault(partition, 0L));
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }

    /** True if a stream is new here or was redefined. Reading then goes back to where its spectra can begin. */
    private boolean follow(List<CatalogStream> streams, ConsumerRecords<String, byte[]> polled) {
        Set<CatalogStream> current = new HashSet<>(streams);
        followers.values().removeIf(follower -> !current.contains(follower.window.stream()));
        List<CatalogStream> fresh = streams.stream()
                .filter(stream -> !followers.containsKey(stream.name()))
                .toList();
        if (fresh.isEmpty()) {
            return false;
        }
        long created = fresh.stream()
                .mapToLong(stream -> stream.since().getTime().minus(CLOCK_SKEW).toEpochMilli())
                .min()
                .orElseThrow();
        putBack(polled);
        OwnRecords.rewind(consumer, created);
        filledAt = consumer.endOffsets(partitions);
        fresh.forEach(stream -> followers.put(
                stream.name(), new Follower(new Window(stream, mostSeries), new long[partitions.size()])));
        return true;
    }

    private void putBack(ConsumerRecords<String, byte[]> records) {
        records.partitions()
                .forEach(partition -> consumer.seek(
                        partition,
                        Math.min(
                                consumer.position(partition),
                                records.records(partition).get(0).offset())));
    }

    private void add(ConsumerRecord<String, byte[]> record) {
        Follower follower = followers.get(CatalogStream.nameIn(record.key()));
        if (follower == null
                || record.partition() >= follower.next.length
                || record.offset() < follower.next[record.partition()]) {
            return;
        }
        follower.window.advance(record.offset() + 1 - follower.next[record.partition()]);
        follower.next[record.partition()] = record.offset() + 1;
        OwnRecords.decode(record, Spectrum.class).ifPresent(spectrum -> {
            Instant written = Instant.ofEpochMilli(record.timestamp());
            if (!spectrum.getIncarnation().equals(follower.window.stream().incarnation())
                    || !follower.window.admits(spectrum.getSeries(), written)) {
                return;
            }
            follower.window.noteWritten(spectrum.getSeries(), written);
            follower.window.add(
                    spectrum,
                    follower.window.stream().generationAt(record.partition(), record.offset(), written),
                    memory / followers.size());
        });
    }
}
