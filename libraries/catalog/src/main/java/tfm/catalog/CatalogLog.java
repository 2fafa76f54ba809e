package tfm.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.Chunk;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/** Reads the catalog topic into snapshots, and fetches the chunks of a file. The consumer is locked for one catch-up or one chunk at a time. */
final class CatalogLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CatalogLog.class);
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final PartitionReader<String> reader;
    private final TopicPartition partition;
    private volatile CatalogSnapshot snapshot = CatalogSnapshot.EMPTY;

    CatalogLog(Cluster cluster) {
        reader = PartitionReader.open(cluster);
        partition = new TopicPartition(cluster.settings().name(Topic.CATALOG), 0);
    }

    CatalogSnapshot snapshot() {
        return snapshot;
    }

    /** Reads all that was written before this call. Returns whether there was any. */
    synchronized boolean catchUp() {
        long end = reader.consumer().endOffsets(List.of(partition)).getOrDefault(partition, 0L);
        if (end <= snapshot.position()) {
            return false;
        }
        NavigableMap<String, CatalogSnapshot.Latest> latest = snapshot.records();
        reader.readAll(partition, snapshot.position(), end, TIMEOUT, record -> apply(record, latest));
        snapshot = new CatalogSnapshot(end, latest);
        return true;
    }

    /** Joins the chunks of a file. Throws {@link InputException} if one is missing or damaged. */
    byte[] file(CatalogSnapshot entries, String incarnation, List<String> hashes) {
        ByteArrayOutputStream file = new ByteArrayOutputStream(hashes.size() * CatalogWriter.CHUNK_BYTES);
        read(entries, incarnation, hashes, file::writeBytes);
        return file.toByteArray();
    }

    /** Hands over the chunks of a file one by one. Throws {@link InputException} if one is missing or damaged. */
    void read(
            CatalogSnapshot entries,
            String incarnation,
            List<String> hashes,
            java.util.function.Consumer<byte[]> action) {
        for (String hash : hashes) {
            byte[] content = entries.offset(CatalogKeys.chunk(incarnation, hash))
                    .flatMap(this::chunk)
                    .orElseThrow(() -> new InputException("chunk " + hash + " is missing"));
            if (!Hashes.sha256(content).equals(hash)) {
                throw new InputException("chunk " + hash + " is damaged");
            }
            action.accept(content);
        }
    }

    @Override
    public synchronized void close() {
        reader.close();
    }

    private synchronized Optional<byte[]> chunk(long offset) {
        List<ConsumerRecord<String, byte[]>> fetched = new ArrayList<>();
        reader.readAll(partition, offset, offset + 1, TIMEOUT, fetched::add);
        return fetched.stream()
                .findFirst()
                .flatMap(CatalogLog::decode)
                .filter(Chunk.class::isInstance)
                .map(chunk -> ((Chunk) chunk).getContent().array());
    }

    private void apply(ConsumerRecord<String, byte[]> record, Map<String, CatalogSnapshot.Latest> latest) {
        String key = Objects.requireNonNullElse(record.key(), "");
        Instant written = Instant.ofEpochMilli(record.timestamp());
        if (record.value() == null) {
            latest.remove(key);
        } else if (key.equals(CatalogKeys.FORMAT)) {
            String version = new String(record.value(), UTF_8);
            if (!version.equals(Integer.toString(NewerFormatException.VERSION))) {
                throw new NewerFormatException(partition.topic(), version);
            }
        } else if (key.startsWith(CatalogKeys.CHUNKS)) {
            latest.put(key, new CatalogSnapshot.Latest(record.offset(), written, null));
        } else {
            decode(record)
                    .ifPresent(value -> latest.put(key, new CatalogSnapshot.Latest(record.offset(), written, value)));
        }
    }

    private static Optional<SpecificRecord> decode(ConsumerRecord<String, byte[]> record) {
        try {
            return Optional.of(SingleObject.decode(record.value()));
        } catch (BadRecordException e) {
            LOG.error("Ignoring the catalog record '{}': {}", record.key(), e.getMessage());
            return Optional.empty();
        }
    }
}
