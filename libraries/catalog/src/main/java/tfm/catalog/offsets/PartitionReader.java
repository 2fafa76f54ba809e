package tfm.catalog.offsets;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import tfm.catalog.client.Cluster;

/**
 * Reads one partition at a time between two offsets. It takes over the consumer's assignment.
 *
 * @param <K> the records' keys
 */
public record PartitionReader<K>(Consumer<K, byte[]> consumer, InstantSource clock) implements AutoCloseable {
    /** For a reader's consumer. A fetch that waits at the broker would hold up the next request behind it. */
    public static final Map<String, Object> NO_WAIT = Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);

    private static final Duration POLL = Duration.ofMillis(50);

    public static PartitionReader<String> open(Cluster cluster) {
        return new PartitionReader<>(cluster.clients().consumer(NO_WAIT), cluster.clock());
    }

    /** Returns the offset that it has reached, which is less than {@code to} if the deadline came first. */
    public long read(
            TopicPartition partition,
            long from,
            long to,
            Instant deadline,
            java.util.function.Consumer<ConsumerRecord<K, byte[]>> action) {
        return readWhile(partition, from, to, deadline, record -> {
            action.accept(record);
            return true;
        });
    }

    /** Reads to the end, and throws Kafka's {@code TimeoutException} after so long without progress. */
    public void readAll(
            TopicPartition partition,
            long from,
            long to,
            Duration timeout,
            java.util.function.Consumer<ConsumerRecord<K, byte[]>> action) {
        long next = from;
        while (next < to) {
            long reached = read(partition, next, to, clock.instant().plus(timeout), action);
            if (reached == next) {
                throw new org.apache.kafka.common.errors.TimeoutException(
                        "Kafka stopped answering reads of " + partition.topic());
            }
            next = reached;
        }
    }

    /** Whether the offsets hold only transaction markers and aborted records. False if the deadline comes first. */
    public boolean isEmpty(TopicPartition partition, long from, long to, Instant deadline) {
        return readWhile(partition, from, to, deadline, record -> false) == to;
    }

    @Override
    public void close() {
        consumer.close();
    }

    /** Stops at the first record that the test refuses, and returns its offset. */
    public long readWhile(
            TopicPartition partition, long from, long to, Instant deadline, Predicate<ConsumerRecord<K, byte[]>> goOn) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long next = from;
        while (next < to && clock.instant().isBefore(deadline)) {
            for (ConsumerRecord<K, byte[]> record : consumer.poll(POLL).records(partition)) {
                if (record.offset() < to && !goOn.test(record)) {
                    return record.offset();
                }
            }
            next = consumer.position(
                    partition, Collections.max(List.of(POLL, Duration.between(clock.instant(), deadline))));
        }
        return Math.min(next, to);
    }
}
