package tfm.catalog.offsets;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.TopicGroup;

/**
 * Waits until records have passed through a chain of topics. It goes by offsets alone, so it holds for any producer's timestamps
 * and any number of instances. A topic is passed once its group has committed all that it held when the topic before was passed.
 */
public final class OffsetBarrier {
    /** Without progress for so long, the remaining offsets may be no records. */
    private static final Duration STALL = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final Deque<BooleanSupplier> steps = new ArrayDeque<>();
    private Instant progressed;
    private Instant probed;

    public OffsetBarrier(Cluster cluster) {
        this.cluster = cluster;
        progressed = cluster.clock().instant();
        probed = progressed;
    }

    /** A topic that does not exist holds nothing. */
    public OffsetBarrier over(TopicGroup topicGroup) {
        return then(() -> steps.addFirst(new Wait(
                topicGroup, cluster.has(topicGroup.topic()) ? cluster.endOffsets(topicGroup.topic()) : Map.of())));
    }

    /** Up to these ends, in the order of the partitions. */
    public OffsetBarrier over(TopicGroup topicGroup, List<Long> ends) {
        steps.add(new Wait(
                topicGroup,
                IntStream.range(0, ends.size())
                        .boxed()
                        .collect(Collectors.toMap(
                                partition -> new TopicPartition(topicGroup.topic(), partition), ends::get))));
        return this;
    }

    /** Something to do once the topics so far are passed. */
    public OffsetBarrier then(Runnable action) {
        steps.add(() -> {
            action.run();
            return true;
        });
        return this;
    }

    /** Goes as far as it can without waiting. After a failure, the next call tries the same step again. */
    public boolean isDone() {
        for (BooleanSupplier step = steps.peek(); step != null; step = steps.peek()) {
            if (!step.getAsBoolean()) {
                return false;
            }
            steps.remove(step);
        }
        return true;
    }

    /** For how long no offset has moved. */
    public Duration idle() {
        return Duration.between(progressed, cluster.clock().instant());
    }

    private final class Wait implements BooleanSupplier {
        private final TopicGroup topicGroup;
        private final Map<TopicPartition, Long> ends;
        private Map<TopicPartition, Long> behind = Map.of();

        Wait(TopicGroup topicGroup, Map<TopicPartition, Long> ends) {
            this.topicGroup = topicGroup;
            this.ends = ends;
        }

        @Override
        public boolean getAsBoolean() {
            if (ends.values().stream().allMatch(end -> end == 0)) {
                return true;
            }
            Map<TopicPartition, Long> processed = new HashMap<>(cluster.processedOffsets(topicGroup));
            processed.entrySet().removeIf(done -> done.getValue() >= ends.getOrDefault(done.getKey(), 0L));
            Instant now = cluster.clock().instant();
            progressed = processed.equals(behind) ? progressed : now;
            behind = processed;
            if (!behind.isEmpty() && now.isAfter(progressed.plus(STALL)) && now.isAfter(probed.plus(STALL))) {
                probed = now;
                return onlyMarkersRemain();
            }
            return behind.isEmpty();
        }

        /** A group does not always commit past the markers and aborted records at a partition's end. */
        private boolean onlyMarkersRemain() {
            try (PartitionReader<String> reader = PartitionReader.open(cluster)) {
                return behind.entrySet().stream()
                        .allMatch(next -> reader.isEmpty(
                                next.getKey(),
                                next.getValue(),
                                ends.getOrDefault(next.getKey(), 0L),
                                probed.plus(STALL)));
            }
        }
    }
}
