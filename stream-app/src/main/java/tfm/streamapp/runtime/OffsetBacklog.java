package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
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
    private record Round(Instant start, OffsetBarrier drain) {}

    @SuppressWarnings("FutureReturnValueIgnored") // The looks end with the executor.
    OffsetBacklog(Cluster cluster, ScheduledExecutorService executor) {
        this.cluster = cluster;
        executor.scheduleWithFixedDelay(
                () -> rounds.forEach(this::checkOffsets), 0, CHECK_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public boolean isReadThrough(CatalogStream stream, Instant time) {
        List<TopicGroup> inputs = stream.readingInputs(cluster.settings());
        if (!readThrough.getOrDefault(inputs, Instant.MIN).isBefore(time)) {
            return true;
        }
        rounds.computeIfAbsent(inputs, hops -> {
            OffsetBarrier drain = new OffsetBarrier(cluster);
            hops.forEach(drain::over);
            return new Round(
                    cluster.clock().instant(), drain.over(cluster.settings().topicGroup(Topic.ASSEMBLY)));
        });
        return false;
    }

    /** A round over a source that is no longer read would never end. If one that stalls is still wanted, it starts anew. */
    private void checkOffsets(List<TopicGroup> inputs, Round round) {
        try {
            if (round.drain.isDone()) {
                readThrough.put(inputs, round.start);
                rounds.remove(inputs);
            } else if (round.drain.idle().toMinutes() > 0) {
                rounds.remove(inputs);
            }
        } catch (KafkaException e) {
            LOG.warn("Incomplete frames stay open, since the offsets of {} cannot be read: {}", inputs, e.getMessage());
            rounds.remove(inputs);
        }
    }
}
