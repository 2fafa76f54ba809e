package tfm.trainer.schedule;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.RefitRequest;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.trainer.window.OwnRecords;

/**
 * This trainer's share of the refits topic. Its partitions also decide which streams the trainer owns, so the consumer
 * group is the only coordination between trainers. A request is committed once its outcome is in the catalog.
 */
public final class RefitRequests implements ConsumerRebalanceListener, AutoCloseable {

    private final Consumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final List<Pending> waiting = new ArrayList<>();

    /** A request and where it lies. */
    public record Pending(RefitRequest request, TopicPartition partition, long offset) {
        /** Empty if it is not for this task. */
        public Optional<Job> job(StreamTask streamTask) {
            Duration budget = request.getBudgetMillis() == null
                    ? streamTask.stream().definition().refit().budget()
                    : Duration.ofMillis(request.getBudgetMillis());
            return Optional.of(streamTask)
                    .filter(one -> one.stream().incarnation().equals(request.getIncarnation()))
                    .filter(one -> request.getTask() == null
                            || request.getTask().equals(one.task().label()))
                    .map(one -> new Job(
                            one,
                            Job.Kind.WHOLE,
                            this,
                            request.getTask() == null ? one.share(budget) : budget,
                            "it was asked for"));
        }
    }

    public RefitRequests(Cluster cluster) {
        partitions = cluster.partitions(Topic.REFITS);
        consumer = cluster.clients()
                .consumer(Map.of(
                        ConsumerConfig.GROUP_ID_CONFIG,
                        cluster.settings().trainerGroup(),
                        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                        6000,
                        ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                        2000,
                        // Cooperative, so that a trainer who joins does not end the fits of those who keep their
                        // streams.
                        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                        List.of(CooperativeStickyAssignor.class)));
        consumer.subscribe(List.of(cluster.settings().name(Topic.REFITS)), this);
    }

    public void poll() {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(1))) {
            OwnRecords.decode(record, RefitRequest.class)
                    .ifPresent(request -> waiting.add(new Pending(
                            request, new TopicPartition(record.topic(), record.partition()), record.offset())));
        }
    }

    public boolean owns(String stream) {
        return consumer.assignment().contains(partitions.get(Topic.partitionOf(stream, partitions.size())));
    }

    /** In the order of arrival. */
    public List<Pending> waiting() {
        return List.copyOf(waiting);
    }

    public boolean isWaitingFor(String stream) {
        return waiting.stream().anyMatch(pending -> pending.request.getStream().equals(stream));
    }

    public boolean holds(Pending pending) {
        return waiting.contains(pending);
    }

    /** The commit stops at the oldest that still waits. A finished one that is read again finds its outcomes. */
    public void finish(Pending pending) {
        waiting.remove(pending);
        long next = waiting.stream()
                .filter(other -> other.partition.equals(pending.partition))
                .mapToLong(Pending::offset)
                .min()
                .orElseGet(() -> consumer.position(pending.partition));
        consumer.commitSync(Map.of(pending.partition, new OffsetAndMetadata(next)));
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {}

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        waiting.removeIf(pending -> revoked.contains(pending.partition));
    }

    @Override
    public void close() {
        consumer.close();
    }
}
