package tfm.catalog.offsets;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Store;

/**
 * How much stored work waits in the stream-app. While a task has some, it writes the length after each change of its store. So the last
 * record of each changelog partition tells, however long the changelog is.
 */
public enum QueueLength {
    FRAMES(Store.FRAMES),
    SAMPLES(Store.REQUESTS);

    /** With the format's version. Every other value of these stores is longer. */
    private static final int VALUE_BYTES = 1 + Long.BYTES;

    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final int FIRST_LOOK_BACK = 4;

    private final Store store;

    QueueLength(Store store) {
        this.store = store;
    }

    /** Null, which deletes, for an empty queue. */
    public static byte @Nullable [] encode(long length) {
        return length == 0
                ? null
                : ByteBuffer.allocate(Long.BYTES).putLong(length).array();
    }

    /** Over all partitions that may be read. */
    public long read(Cluster cluster) {
        String topic = store.changelog(cluster.settings());
        if (!cluster.has(topic)) {
            return 0;
        }
        Instant deadline = cluster.clock().instant().plus(PATIENCE);
        try (PartitionReader<String> reader = PartitionReader.open(cluster)) {
            return reader.consumer().endOffsets(cluster.partitions(topic)).entrySet().stream()
                    .mapToLong(end -> last(reader, end.getKey(), end.getValue(), deadline))
                    .sum();
        } catch (AuthorizationException e) {
            return 0;
        }
    }

    /** Looks further and further back, past transaction markers and aborted records. */
    private static long last(PartitionReader<String> reader, TopicPartition partition, long end, Instant deadline) {
        List<Long> lengths = new ArrayList<>();
        for (long to = end; to > 0 && lengths.isEmpty(); ) {
            long from = Math.max(0, to - FIRST_LOOK_BACK - 2 * (end - to));
            reader.read(partition, from, to, deadline, record -> lengths.add(decode(record.value())));
            to = from;
        }
        return lengths.isEmpty() ? 0 : lengths.get(lengths.size() - 1);
    }

    private static long decode(byte @Nullable [] value) {
        return value == null || value.length != VALUE_BYTES
                ? 0
                : ByteBuffer.wrap(value).getLong(1);
    }
}
