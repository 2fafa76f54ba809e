package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.catalog.offsets.PartitionReader;

/** Finds the partitions in which records wait while the group's offset stands still. A backlog that moves is no stall. */
final class Stalls implements Runnable {
    /** Twice a transaction's timeout. */
    private static final Duration STUCK_AFTER = Duration.ofMinutes(1);

    private static final Duration LOOK = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final Map<TopicPartition, Standstill> standstills = new HashMap<>();
    private volatile Map<TopicPartition, Standstill> stuck = Map.of();

    /** Since when the group has been at an offset, and where the partition ended then. */
    private record Standstill(long offset, long end, Instant since) {}

    Stalls(Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    public void run() {
        try {
            Map<TopicPartition, Standstill> found = new HashMap<>();
            for (Topic topic : ClusterGauges.INPUTS) {
                TopicGroup group = cluster.settings().topicGroup(topic);
                Map<TopicPartition, Long> ends = cluster.endOffsets(group.topic());
                cluster.processedOffsets(group)
                        .forEach((partition, offset) -> check(partition, offset, ends.getOrDefault(partition, offset))
                                .ifPresent(one -> found.put(partition, one)));
            }
            stuck = found;
        } catch (KafkaException e) {
            // Health names a broker that is away, and that time is not held against the partitions.
            standstills.clear();
            stuck = Map.of();
        }
    }

    /** For people, if one of these partitions is stuck. */
    Optional<String> among(Predicate<TopicPartition> own) {
        return stuck.entrySet().stream()
                .filter(one -> own.test(one.getKey()))
                .map(one -> "stuck: records have waited at offset %d of %s since %s"
                        .formatted(
                                one.getValue().offset,
                                one.getKey(),
                                one.getValue().since.truncatedTo(ChronoUnit.SECONDS)))
                .sorted()
                .findFirst();
    }

    private Optional<Standstill> check(TopicPartition partition, long offset, long end) {
        Instant now = cluster.clock().instant();
        Standstill last = standstills.get(partition);
        if (last == null || last.offset != offset || last.offset >= last.end) {
            standstills.put(partition, new Standstill(offset, end, now));
        } else if (!now.isBefore(last.since.plus(STUCK_AFTER))) {
            if (holdsRecords(partition, last)) {
                return Optional.of(last);
            }
            standstills.put(partition, new Standstill(offset, end, now));
        }
        return Optional.empty();
    }

    /** Transaction markers take offsets too, and the group need not commit past them. */
    private boolean holdsRecords(TopicPartition partition, Standstill range) {

        try (PartitionReader<String> reader = PartitionReader.open(cluster)) {
            return !reader.isEmpty(
                    partition,
                    range.offset,
                    range.end,
                    cluster.clock().instant().plus(LOOK));
        }
    }
}
