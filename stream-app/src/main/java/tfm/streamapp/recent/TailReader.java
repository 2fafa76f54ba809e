package tfm.streamapp.recent;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import tfm.catalog.offsets.PartitionReader;

/** Finds the last committed records of a key, by reading its partition backward in growing pieces. It is not thread-safe. */
final class TailReader {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final int LONGEST_PIECE = 4096;
    private static final int MOST_BYTES = 8 << 20;

    private final PartitionReader<byte[]> reader;

    /** The last records that are wanted of one partition, kept up to date. It never holds more than its count and a few megabytes. */
    final class Tail {
        private final TopicPartition partition;
        private final Predicate<ConsumerRecord<byte[], byte[]>> wanted;
        private final int count;
        private final Deque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
        private long next;

        Tail(TopicPartition partition, Predicate<ConsumerRecord<byte[], byte[]>> wanted, int count) {
            this.partition = partition;
            this.wanted = wanted;
            this.count = count;
        }

        /** Oldest first. No record is looked for that was written after the given time. */
        List<ConsumerRecord<byte[], byte[]>> refreshed(Instant until) {
            long end = end(partition, until);
            long floor = end > next
                    ? Math.max(
                            next,
                            reader.consumer()
                                    .beginningOffsets(List.of(partition), TIMEOUT)
                                    .getOrDefault(partition, 0L))
                    : end;
            Instant deadline = reader.clock().instant().plus(TIMEOUT);
            Deque<ConsumerRecord<byte[], byte[]>> found = new ArrayDeque<>();
            long to = end;
            for (long span = 2L * count + 2; to > floor && !isFull(found); span = Math.min(4 * span, LONGEST_PIECE)) {
                Deque<ConsumerRecord<byte[], byte[]>> piece = new ArrayDeque<>();
                long from = Math.max(floor, to - span);
                if (reader.read(partition, from, to, deadline, record -> add(piece, record)) < to) {
                    break;
                }
                found.forEach(record -> add(piece, record));
                found = piece;
                to = from;
            }
            // What was not searched may hold newer records than those that are kept.
            if (to > floor) {
                records.clear();
            }
            found.forEach(record -> add(records, record));
            next = to == end ? next : end;
            return List.copyOf(records);
        }

        private void add(Deque<ConsumerRecord<byte[], byte[]>> kept, ConsumerRecord<byte[], byte[]> record) {
            if (record.value() != null && wanted.test(record)) {
                while (isFull(kept)) {
                    kept.removeFirst();
                }
                kept.add(record);
            }
        }

        private boolean isFull(Deque<ConsumerRecord<byte[], byte[]>> kept) {
            return kept.size() >= count
                    || kept.stream()
                                    .mapToLong(ConsumerRecord::serializedValueSize)
                                    .sum()
                            > MOST_BYTES;
        }
    }

    TailReader(PartitionReader<byte[]> reader) {
        this.reader = reader;
    }

    /** Empty if the topic does not exist yet. */
    List<TopicPartition> partitions(String topic) {
        return reader.consumer().partitionsFor(topic, TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
    }

    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        return reader.consumer().endOffsets(partitions, TIMEOUT);
    }

    /** Goes on from an offset for a few seconds at most. Returns the offset that it has reached. */
    long forward(TopicPartition partition, long from, long to, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        return reader.read(partition, from, to, reader.clock().instant().plus(TIMEOUT), action);
    }

    private long end(TopicPartition partition, Instant until) {
        OffsetAndTimestamp later = until.isAfter(reader.clock().instant())
                ? null
                : reader.consumer()
                        .offsetsForTimes(Map.of(partition, until.toEpochMilli()), TIMEOUT)
                        .get(partition);
        return later != null ? later.offset() : ends(List.of(partition)).getOrDefault(partition, 0L);
    }
}
