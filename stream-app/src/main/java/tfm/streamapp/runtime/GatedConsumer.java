package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.client.KafkaSettings;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.SchemaId;

/**
 * The topology's consumer. A record whose schema the registry cannot give stays in Kafka: its partition is paused
 * there, and the others flow on. Waiting inside a processor would stall them all, and time the transaction out.
 */
public final class GatedConsumer extends KafkaConsumer<byte[], byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(GatedConsumer.class);
    private static final Duration BETWEEN_TRIES = Duration.ofSeconds(1);

    private final KafkaSettings kafka;
    private final Predicate<SchemaId> canRead;
    private final Runnable onNews;

    /** Paused by this class, and not by Streams. */
    private final Set<TopicPartition> held = new HashSet<>();

    /** Where each partition was known to end when the action last ran for it. */
    private final Map<TopicPartition, Long> knownEnds = new HashMap<>();

    private long heldSince;

    /** The test takes a schema's id. The action runs after each poll with a record that may be newer than its last run. */
    private GatedConsumer(
            Map<String, Object> config, KafkaSettings kafka, Predicate<SchemaId> canRead, Runnable onNews) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.kafka = kafka;
        this.canRead = canRead;
        this.onNews = onNews;
    }

    /** Kafka's own clients, but for the main consumer. */
    public static KafkaClientSupplier among(KafkaSettings kafka, Predicate<SchemaId> canRead, Runnable onNews) {
        return new KafkaClientSupplier() {
            @Override
            public Admin getAdmin(Map<String, Object> config) {
                return Admin.create(config);
            }

            @Override
            public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
                return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
            }

            @Override
            public KafkaConsumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
                return new GatedConsumer(config, kafka, canRead, onNews);
            }

            @Override
            public KafkaConsumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
                return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
            }

            @Override
            public KafkaConsumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
                return getRestoreConsumer(config);
            }
        };
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        if (!held.isEmpty() && System.nanoTime() - heldSince > BETWEEN_TRIES.toNanos()) {
            held.retainAll(assignment());
            resume(held);
            held.clear();
        }
        ConsumerRecords<byte[], byte[]> polled = pollOrReadCarefully(timeout);
        if (polled.isEmpty()) {
            return polled;
        }
        if (hasNews(polled)) {
            onNews.run();
        }
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(polled.nextOffsets());
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> all = polled.records(partition);
            List<ConsumerRecord<byte[], byte[]>> readable = all.stream()
                    .takeWhile(record -> Stage.envelope(record.topic(), record.headers())
                            .schemaId(record.value())
                            .map(canRead::test)
                            .orElse(true))
                    .toList();
            if (readable.size() < all.size()) {
                next.put(partition, hold(partition, all.get(readable.size())));
            }
            if (!readable.isEmpty()) {
                passed.put(partition, readable);
            }
        }
        return new ConsumerRecords<>(passed, next);
    }

    @Override
    public void pause(Collection<TopicPartition> partitions) {
        held.removeAll(Set.copyOf(partitions));
        super.pause(partitions);
    }

    /** A poll that fails loses the records that it had gathered, so all partitions are read again from where they were. */
    private ConsumerRecords<byte[], byte[]> pollOrReadCarefully(Duration timeout) {
        Map<TopicPartition, Long> starts = positions();
        try {
            return super.poll(timeout);
        } catch (OutOfMemoryError e) {
            Set<TopicPartition> flowing = flowing();
            if (flowing.isEmpty() || !starts.keySet().containsAll(flowing)) {
                throw new KafkaException("a poll ran out of memory while its partitions changed");
            }
            starts.keySet().retainAll(flowing);
            try (KafkaConsumer<byte[], byte[]> single = kafka.consumer(
                    Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1, ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0),
                    new ByteArrayDeserializer())) {
                ConsumerRecords<byte[], byte[]> records =
                        new CarefulReader(single, InstantSource.system()).read(starts);
                records.nextOffsets().forEach(this::seek);
                return records;
            } catch (org.apache.kafka.common.errors.TimeoutException stalled) {
                // Streams would poll this consumer again after a time-out, but its positions are spoiled.
                throw new KafkaException(stalled.getMessage());
            }
        }
    }

    /** Of the partitions that are not paused, as far as they are known. */
    private Map<TopicPartition, Long> positions() {
        Map<TopicPartition, Long> positions = new HashMap<>();
        for (TopicPartition partition : flowing()) {
            try {
                positions.put(partition, position(partition, Duration.ZERO));
            } catch (org.apache.kafka.common.errors.TimeoutException | InvalidOffsetException e) {
                LOG.trace("The poll will find the position of {}", partition);
            }
        }
        return positions;
    }

    private Set<TopicPartition> flowing() {
        Set<TopicPartition> flowing = new HashSet<>(assignment());
        flowing.removeAll(paused());
        return flowing;
    }

    /** In a backlog most polls have none, which saves the catalog a round trip for each. */
    private boolean hasNews(ConsumerRecords<byte[], byte[]> polled) {
        boolean news = false;
        for (TopicPartition partition : polled.partitions()) {
            long position = position(partition);
            long end = position + currentLag(partition).orElse(0);
            long known = knownEnds.getOrDefault(partition, 0L);
            // An end that has moved back is that of a topic that was made anew.
            if (position > known || end < known) {
                knownEnds.put(partition, end);
                news = true;
            }
        }
        return news;
    }

    /** Returns the offset that Streams may commit. */
    private OffsetAndMetadata hold(TopicPartition partition, ConsumerRecord<byte[], byte[]> first) {
        seek(partition, first.offset());
        super.pause(List.of(partition));
        heldSince = held.isEmpty() ? System.nanoTime() : heldSince;
        held.add(partition);
        return new OffsetAndMetadata(first.offset(), first.leaderEpoch(), "");
    }
}
