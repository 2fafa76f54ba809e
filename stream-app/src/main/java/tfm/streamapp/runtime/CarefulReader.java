package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.HeapBudget;
import tfm.catalog.client.Topic;
import tfm.streamapp.stage.Stage;

/**
 * Reads on where a poll has run out of memory. Kafka's client allocates whatever size a compressed record claims, and cannot be made to refuse one. So
 * this reads one record at a time, and gives an empty one with the header {@link Stage#EXPANDS} for each that fails.
 *
 * @param consumer one that returns a single record from each poll
 */
record CarefulReader(Consumer<byte[], byte[]> consumer, InstantSource clock) {
    private static final Logger LOG = LoggerFactory.getLogger(CarefulReader.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration TIME_FOR_A_PARTITION = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int MOST_RECORDS = 200;

    /** At least one offset of each partition that has any after its start, and not much more than one record's worth of bytes in all. */
    ConsumerRecords<byte[], byte[]> read(Map<TopicPartition, Long> starts) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
        Map<TopicPartition, Long> ends = consumer.endOffsets(starts.keySet());
        starts.forEach((partition, start) -> {
            List<ConsumerRecord<byte[], byte[]>> own = new ArrayList<>();
            long end = ends.getOrDefault(partition, start);
            next.put(
                    partition,
                    new OffsetAndMetadata(read(partition, start, end, Topic.MAX_RECORD_BYTES / starts.size(), own)));
            if (!own.isEmpty()) {
                records.put(partition, own);
            }
        });
        return new ConsumerRecords<>(records, next);
    }

    /** Returns the offset to go on from. */
    private long read(
            TopicPartition partition,
            long start,
            long end,
            long mostBytes,
            List<ConsumerRecord<byte[], byte[]>> records) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, start);
        Instant began = clock.instant();
        long next = start;
        long bytes = 0;
        while (next < end
                && bytes < mostBytes
                && records.size() < MOST_RECORDS
                && clock.instant().isBefore(began.plus(next == start ? PATIENCE : TIME_FOR_A_PARTITION))) {
            try {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    records.add(record);
                    bytes += record.serializedValueSize() + record.serializedKeySize();
                }
            } catch (OutOfMemoryError e) {
                long offset = consumer.position(partition);
                records.add(standIn(partition, offset, e));
                consumer.seek(partition, offset + 1);
            }
            next = consumer.position(partition);
        }
        if (next == start && next < end) {
            throw new org.apache.kafka.common.errors.TimeoutException("Kafka stopped answering reads of " + partition);
        }
        return next;
    }

    private ConsumerRecord<byte[], byte[]> standIn(TopicPartition partition, long offset, OutOfMemoryError failure) {
        if (!HeapBudget.hasRoomForARecord()) {
            throw failure;
        }
        LOG.error(
                "Offset {} of {} is rejected, since it or a record before it in its batch expands past the heap",
                offset,
                partition);
        return new ConsumerRecord<>(
                partition.topic(),
                partition.partition(),
                offset,
                clock.millis(),
                TimestampType.CREATE_TIME,
                0,
                0,
                null,
                null,
                new RecordHeaders().add(Stage.EXPANDS, new byte[0]),
                Optional.empty());
    }
}
