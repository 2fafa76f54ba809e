package tfm.streamapp.recent;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import tfm.catalog.offsets.PartitionReader;

/** Reads committed records for a caller that waits, so no call takes more than a few seconds. It is not thread-safe. */
record TailReader(PartitionReader<byte[]> reader) {
    static final Duration TIMEOUT = Duration.ofSeconds(3);

    /** Empty if the topic does not exist yet. */
    List<TopicPartition> partitions(String topic) {
        return reader.consumer().partitionsFor(topic, TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
    }

    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        return reader.consumer().endOffsets(partitions, TIMEOUT);
    }

    long beginning(TopicPartition partition) {
        return reader.consumer().beginningOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, 0L);
    }

    /** Where the partition ended at a time. */
    long end(TopicPartition partition, Instant until) {
        OffsetAndTimestamp later = until.isAfter(now())
                ? null
                : reader.consumer()
                        .offsetsForTimes(Map.of(partition, until.toEpochMilli()), TIMEOUT)
                        .get(partition);
        return later != null ? later.offset() : ends(List.of(partition)).getOrDefault(partition, 0L);
    }

    /** Returns the offset that it has reached by the deadline. */
    long read(
            TopicPartition partition,
            long from,
            long to,
            Instant deadline,
            Consumer<ConsumerRecord<byte[], byte[]>> action) {
        return reader.read(partition, from, to, deadline, action);
    }

    /** Reads a topic on from these offsets, and moves them. */
    void follow(String topic, Map<TopicPartition, Long> offsets, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        ends(partitions(topic)).forEach((partition, end) -> {
            long from = offsets.getOrDefault(partition, 0L);
            if (from < end) {
                offsets.put(partition, read(partition, from, end, now().plus(TIMEOUT), action));
            }
        });
    }

    Instant now() {
        return reader.clock().instant();
    }
}
