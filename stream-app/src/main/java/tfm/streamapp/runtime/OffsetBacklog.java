package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.catalog.offsets.OffsetBarrier;
import tfm.streamapp.assemble.Backlog;

/** Answers from the groups' committed offsets. A thread of its own asks Kafka, and only while frames wait for it. */
final class OffsetBacklog implements Backlog {
    private static final Logger LOG = LoggerFactory.getLogger(OffsetBacklog.class);
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

    private final Cluster cluster;
    private final Map<List<TopicGroup>, Instant> readThrough = new ConcurrentHashMap<>();
    private final Map<List<TopicGroup>, Round> rounds = new ConcurrentHashMap<>();

    /** Follows what Kafka had at its start. */
    private record Round(Instant start, OffsetBarrier barrier) {}

    OffsetBacklog(Cluster cluster, Background background) {
        this.cluster = cluster;
        background.repeat(
                "Following the offsets of readings", CHECK_INTERVAL, () -> rounds.forEach(this::checkOffsets));
    }

    @Override
    public Instant readThrough(CatalogStream stream, Topic input) {
        List<TopicGroup> inputs = stream.inputs(cluster.settings(), input);
        rounds.computeIfAbsent(inputs, topics -> {
            OffsetBarrier barrier = new OffsetBarrier(cluster);
            topics.forEach(barrier::over);
            return new Round(
                    cluster.clock().instant(), barrier.over(cluster.settings().topicGroup(Topic.ASSEMBLY)));
        });
        return readThrough.getOrDefault(inputs, Instant.MIN);
    }

    /** A round over a source that is no longer read would never end. If one that stalls is still wanted, it starts anew. */
    private void checkOffsets(List<TopicGroup> inputs, Round round) {
        try {
            if (round.barrier.isDone()) {
                readThrough.put(inputs, round.start);
                rounds.remove(inputs);
            } else if (round.barrier.idle().toMinutes() > 0) {
                rounds.remove(inputs);
            }
        } catch (KafkaException e) {
            LOG.warn("Incomplete frames stay open, since the offsets of {} cannot be read: {}", inputs, e.getMessage());
            rounds.remove(inputs);
        }
    }
}
