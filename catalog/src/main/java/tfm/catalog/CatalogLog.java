package tfm.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.Chunk;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.wire.BadRecordException;
import tfm.wire.SingleObject;

/**
 * The latest record under each key of the catalog topic. Of a chunk only the offset is kept, and its bytes are fetched
 * when they are wanted, so a reader's memory does not grow with models that it never uses.
 */
final class CatalogLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CatalogLog.class);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final PartitionReader<String> reader;
    private final TopicPartition partition;
    private final NavigableMap<String, Latest> latest = new TreeMap<>();
    private long position;

    private record Latest(
            long offset, long timestamp, @Nullable SpecificRecord value) {}

    CatalogLog(Cluster cluster) {
        reader = PartitionReader.open(cluster);
        partition = new TopicPartition(cluster.settings().name(Topic.CATALOG), 0);
    }

    /** Reads all that was written before this call. */
    void catchUp() {
        long end = reader.consumer().endOffsets(List.of(partition)).getOrDefault(partition, 0L);
        reader.readAll(partition, position, end, PATIENCE, this::apply);
        position = Math.max(position, end);
    }

    /** Changes whenever the content may have. */
    long position() {
        return position;
    }

    <R> Optional<R> get(String key, Class<R> type) {
        return Optional.ofNullable(latest.get(key))
                .map(Latest::value)
                .filter(type::isInstance)
                .map(type::cast);
    }

    /** The records under a prefix, newest first. */
    <R> List<R> list(String prefix, Class<R> type) {
        return under(prefix).values().stream()
                .sorted(Comparator.comparingLong(Latest::offset).reversed())
                .map(Latest::value)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** Those that were last written before this time. */
    List<String> keys(String prefix, Instant before) {
        return under(prefix).entrySet().stream()
                .filter(entry ->
                        Instant.ofEpochMilli(entry.getValue().timestamp).isBefore(before))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Joins the chunks of a file. Throws {@link InputException} if one is missing or damaged. */
    byte[] file(String incarnation, List<String> hashes) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        for (String hash : hashes) {
            byte[] content = chunk(CatalogKeys.chunk(incarnation, hash))
                    .orElseThrow(() -> new InputException("chunk " + hash + " is missing"));
            if (!Hashes.sha256(content).equals(hash)) {
                throw new InputException("chunk " + hash + " is damaged");
            }
            file.writeBytes(content);
        }
        return file.toByteArray();
    }

    @Override
    public void close() {
        reader.close();
    }

    private Optional<byte[]> chunk(String key) {
        Latest entry = latest.get(key);
        if (entry == null) {
            return Optional.empty();
        }
        Map<Long, byte[]> fetched = new HashMap<>();
        reader.readAll(
                partition,
                entry.offset,
                entry.offset + 1,
                PATIENCE,
                record -> fetched.put(record.offset(), record.value()));
        return decode(key, fetched.get(entry.offset))
                .filter(Chunk.class::isInstance)
                .map(chunk -> ((Chunk) chunk).getContent().array());
    }

    private void apply(ConsumerRecord<String, byte[]> record) {
        String key = Objects.requireNonNullElse(record.key(), "");
        if (record.value() == null) {
            latest.remove(key);
        } else if (key.equals(CatalogKeys.FORMAT)) {
            String version = new String(record.value(), UTF_8);
            if (!version.equals(Integer.toString(NewerFormatException.VERSION))) {
                throw new NewerFormatException(partition.topic(), version);
            }
            latest.put(key, new Latest(record.offset(), record.timestamp(), null));
        } else if (key.startsWith(CatalogKeys.CHUNKS)) {
            latest.put(key, new Latest(record.offset(), record.timestamp(), null));
        } else {
            decode(key, record.value())
                    .ifPresent(value -> latest.put(key, new Latest(record.offset(), record.timestamp(), value)));
        }
    }

    private static Optional<SpecificRecord> decode(String key, byte @Nullable [] value) {
        try {
            return Optional.of(SingleObject.decode(value));
        } catch (BadRecordException e) {
            LOG.error("Ignoring the catalog record '{}': {}", key, e.getMessage());
            return Optional.empty();
        }
    }

    private SortedMap<String, Latest> under(String prefix) {
        return latest.subMap(prefix, prefix + Character.MAX_VALUE);
    }
}
