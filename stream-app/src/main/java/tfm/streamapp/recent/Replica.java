package tfm.streamapp.recent;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.offsets.PartitionReader;
import tfm.streamapp.store.BoundedRocksDb;
import tfm.streamapp.store.StateFormat;

/**
 * A copy on this instance's disk of the stores that HTTP shows, for all partitions. It follows their changelogs, so it holds only committed data, and no
 * instance needs to reach another. It is made anew at each start.
 */
final class Replica implements AutoCloseable {
    /** The series come first, so that the others are no older than what those say. */
    static final List<Store> STORES = List.of(Store.SERIES, Store.ALERTS, Store.SCORES, Store.FRAMES);

    /** Callers take turns with the consumer, so one that is far behind holds up no other. */
    private static final Duration TURN = Duration.ofMillis(500);

    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final KafkaSettings kafka;
    private final PartitionReader<byte[]> reader;
    private final int partitions;
    private final ReentrantLock turn = new ReentrantLock(true);
    private final Map<TopicPartition, Long> next = new ConcurrentHashMap<>();
    private final RocksDB copy;
    private final WriteOptions unlogged;

    Replica(Cluster cluster, Path folder) {
        kafka = cluster.settings();
        partitions = cluster.partitions(Store.SERIES.changelog(kafka)).size();
        try {
            Options options = BoundedRocksDb.options();
            RocksDB.destroyDB(Files.createDirectories(folder).toString(), options);
            copy = RocksDB.open(options, folder.toString());
        } catch (IOException | RocksDBException e) {
            throw new KafkaException(
                    "the state folder " + folder.getParent() + " may be in use or not writable (--state-dir): "
                            + e.getMessage(),
                    e);
        }
        unlogged = new WriteOptions().setDisableWAL(true);
        reader = new PartitionReader<>(
                cluster.clients().consumer(PartitionReader.NO_WAIT, new ByteArrayDeserializer()), cluster.clock());
    }

    /** Reads all that was committed before this call, in the partitions that pass a test. */
    void catchUp(List<Store> stores, IntPredicate wanted) {
        for (Store store : stores) {
            List<TopicPartition> own = IntStream.range(0, partitions)
                    .filter(wanted)
                    .mapToObj(partition -> new TopicPartition(store.changelog(kafka), partition))
                    .toList();
            inTurn(() -> reader.consumer().endOffsets(own, TIMEOUT))
                    .forEach((partition, end) -> follow(store, partition, end));
        }
    }

    /** The same for the partition of one series' key. A changelog has the partitions of its input. */
    void catchUp(Store store, String key) {
        catchUp(List.of(store), partition -> partition == OutputReader.partition(key, partitions));
    }

    <V> Optional<V> get(Store store, Bytes key, Class<V> type) {
        try {
            return Optional.ofNullable(copy.get(place(store, key.get())))
                    .map(value -> StateFormat.decode(store, value, type));
        } catch (RocksDBException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The last so many entries from one key to another. */
    <V> SortedMap<Bytes, V> last(Store store, Bytes from, Bytes to, int most, Class<V> type) {
        SortedMap<Bytes, V> found = new TreeMap<>();
        byte[] first = place(store, from.get());
        try (RocksIterator entries = copy.newIterator()) {
            for (entries.seekForPrev(place(store, to.get()));
                    entries.isValid() && found.size() < most && Arrays.compareUnsigned(entries.key(), first) >= 0;
                    entries.prev()) {
                byte[] key = entries.key();
                found.put(
                        Bytes.wrap(Arrays.copyOfRange(key, 1, key.length)),
                        StateFormat.decode(store, entries.value(), type));
            }
        }
        return found;
    }

    /** No call may be under way. */
    @Override
    public void close() {
        reader.close();
        copy.close();
    }

    private void follow(Store store, TopicPartition partition, long end) {
        Instant progressed = reader.clock().instant();
        for (long from = next.getOrDefault(partition, 0L); from < end; ) {
            long reached = inTurn(() -> next.compute(
                    partition,
                    (key, known) -> reader.read(
                            partition,
                            Objects.requireNonNullElse(known, 0L),
                            Math.max(end, Objects.requireNonNullElse(known, 0L)),
                            reader.clock().instant().plus(TURN),
                            record -> apply(store, record))));
            if (reached > from) {
                progressed = reader.clock().instant();
            } else if (reader.clock().instant().isAfter(progressed.plus(TIMEOUT))) {
                throw new org.apache.kafka.common.errors.TimeoutException(
                        "Kafka stopped answering reads of " + partition);
            }
            from = reached;
        }
    }

    private void apply(Store store, ConsumerRecord<byte[], byte[]> record) {
        try {
            if (record.value() == null) {
                copy.delete(unlogged, place(store, record.key()));
            } else {
                copy.put(unlogged, place(store, record.key()), record.value());
            }
        } catch (RocksDBException e) {
            throw new IllegalStateException(e);
        }
    }

    private <T> T inTurn(Supplier<T> work) {
        turn.lock();
        try {
            return work.get();
        } finally {
            turn.unlock();
        }
    }

    private static byte[] place(Store store, byte[] key) {
        return ByteBuffer.allocate(1 + key.length)
                .put((byte) STORES.indexOf(store))
                .put(key)
                .array();
    }
}
