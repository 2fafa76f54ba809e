package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.Cluster;
import tfm.catalog.Topic;

/** Follows the spectra topic, and keeps a {@link Window} for each stream that this trainer learns from. */
final class Windows implements AutoCloseable {

    private static final Duration POLL = Duration.ofMillis(200);

    private final KafkaConsumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final long memory;

    /** Where the topic ended when the newest window began to fill. Empty once that has been read. */
    private Map<TopicPartition, Long> filledAt = Map.of();

    private final Map<String, Follower> followers = new HashMap<>();

    /** A window, and the offset in each partition before which it has seen everything. */
    private record Follower(Window window, long[] next) {}

    /** The windows share so many bytes equally. */
    Windows(Cluster cluster, long memory) {
        this.memory = memory;
        partitions = cluster.partitions(Topic.SPECTRA);
        consumer = cluster.settings().consumer(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000));
        consumer.assign(partitions);
    }

    /** Asks for the streams after it has polled, so that they are no older than the records. */
    void poll(Supplier<List<CatalogStream>> streams) {
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        List<CatalogStream> current;
        try {
            current = streams.get();
        } catch (KafkaException e) {
            records.partitions()
                    .forEach(partition -> consumer.seek(
                            partition, records.records(partition).get(0).offset()));
            throw e;
        }
        if (follow(current)) {
            consumer.seekToBeginning(partitions);
            filledAt = consumer.endOffsets(partitions);
        } else {
            records.forEach(this::add);
        }
    }

    Optional<Window> of(String stream) {
        return Optional.ofNullable(followers.get(stream)).map(Follower::window);
    }

    /** Until then, a window says nothing of how many frames its stream has. */
    boolean areFilled() {
        if (!filledAt.isEmpty() && hasRead(filledAt)) {
            filledAt = Map.of();
        }
        return filledAt.isEmpty();
    }

    boolean hasRead(Map<TopicPartition, Long> offsets) {
        return partitions.stream()
                .allMatch(partition -> consumer.position(partition) >= offsets.getOrDefault(partition, 0L));
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }

    /** True if a stream is new here or was redefined, so that its window must be filled from the topic's start. */
    private boolean follow(List<CatalogStream> streams) {
        followers.values().removeIf(follower -> !streams.contains(follower.window.stream()));
        int known = followers.size();
        streams.forEach(stream -> followers.computeIfAbsent(
                stream.name(), name -> new Follower(new Window(stream), new long[partitions.size()])));
        return followers.size() > known;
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
            follower.window.hear(spectrum.getSeries(), Instant.ofEpochMilli(record.timestamp()));
            follower.window.add(spectrum, memory / followers.size());
        });
    }
}
