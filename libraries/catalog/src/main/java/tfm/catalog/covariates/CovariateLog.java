package tfm.catalog.covariates;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.HeapBudget;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.catalog.registry.Registry;
import tfm.core.history.Covariates;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.input.IncomingCovariates;
import tfm.wire.input.Inputs;

/**
 * Follows the covariates topic for the streams that it is asked about. Each reader has the whole topic, since a record can be for all series, and
 * reads it on demand, so that whatever was sent before a frame is there for its forecast. It is safe to share between threads.
 */
public final class CovariateLog implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(CovariateLog.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final Cluster cluster;
    private final Catalog catalog;
    private final @Nullable Registry registry;
    private final Inputs inputs;
    private final Map<String, Follower> followers = new HashMap<>();

    /** Opened for the first stream that has covariates. */
    private @Nullable PartitionReader<String> reader;

    private List<TopicPartition> partitions = List.of();

    /** Whether the last catch-up ended early. */
    private boolean behind;

    /** A stream's covariates, and the offset in each partition before which they are complete. */
    private record Follower(CatalogStream stream, StreamCovariates covariates, Map<Integer, Long> next) {
        long next(int partition) {
            return next.getOrDefault(partition, 0L);
        }
    }

    public CovariateLog(Cluster cluster, Catalog catalog, @Nullable Registry registry, int mostValues) {
        this.cluster = cluster;
        this.catalog = catalog;
        this.registry = registry;
        inputs = new Inputs(registry == null ? WriterSchemas.NONE : registry, mostValues);
    }

    /** As of the last {@link #catchUp}, or of now for a stream that is new or was redefined. */
    public synchronized Covariates of(CatalogStream stream, String series) {
        if (stream.definition().covariates().isEmpty()) {
            return Covariates.NONE;
        }
        Follower follower = followers.get(stream.name());
        if (follower == null || !follower.stream.equals(stream)) {
            follower = new Follower(stream, new StreamCovariates(stream.signalStream()), new HashMap<>());
            followers.put(stream.name(), follower);
        }
        if (follower.next.isEmpty() || behind) {
            catchUp();
        }
        return follower.covariates.of(series);
    }

    /** Reads all that was written before this call. */
    public synchronized void catchUp() {
        followers
                .values()
                .removeIf(follower -> catalog.snapshot()
                        .entry(follower.stream.name())
                        .filter(entry -> entry.getIncarnation().equals(follower.stream.incarnation()))
                        .isEmpty());
        if (followers.isEmpty()) {
            return;
        }
        if (reader == null) {
            partitions = cluster.partitions(Topic.COVARIATES);
            // One record for each poll, so that a failure can be laid at one offset.
            reader = new PartitionReader<>(
                    cluster.clients()
                            .consumer(Map.of(
                                    ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                                    1,
                                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                                    0)),
                    cluster.clock());
        }
        PartitionReader<String> open = reader;
        behind = true;
        behind = open.consumer().endOffsets(partitions).entrySet().stream()
                        .filter(end -> !read(open, end.getKey(), end.getValue()))
                        .count()
                > 0;
    }

    @Override
    public synchronized void close() {
        Optional.ofNullable(reader).ifPresent(PartitionReader::close);
    }

    /** False if it stopped at a record whose schema the registry cannot give now. Forecasts then go on with what there is. */
    private boolean read(PartitionReader<String> open, TopicPartition partition, long end) {
        long next = followers.values().stream()
                .mapToLong(follower -> follower.next(partition.partition()))
                .min()
                .orElse(end);
        long failed = -1;
        while (next < end) {
            AtomicBoolean held = new AtomicBoolean();
            AtomicBoolean taking = new AtomicBoolean();
            long from = next;
            try {
                next = open.readWhile(
                        partition, from, end, cluster.clock().instant().plus(TIMEOUT), record -> {
                            taking.set(true);
                            held.set(!take(record));
                            taking.set(false);
                            return !held.get();
                        });
            } catch (OutOfMemoryError e) {
                // Only a record that fails twice while it is fetched, with room in the heap, is to blame.
                next = open.consumer().position(partition);
                if (taking.get() || !HeapBudget.hasRoomForARecord()) {
                    throw e;
                }
                if (next != failed) {
                    failed = next;
                    continue;
                }
                LOG.error("Offset {} of {} is skipped, since it expands past the heap", next++, partition);
            }
            advance(partition.partition(), next);
            if (held.get()) {
                return false;
            }
            if (next == from) {
                throw new org.apache.kafka.common.errors.TimeoutException(
                        "Kafka stopped answering reads of " + partition);
            }
        }
        advance(partition.partition(), next);
        return true;
    }

    private void advance(int partition, long offset) {
        followers.values().forEach(follower -> follower.next.merge(partition, offset, Math::max));
    }

    private boolean take(ConsumerRecord<String, byte[]> record) {
        Header header = record.headers().lastHeader(Envelope.HEADER);
        Envelope envelope = Envelope.of(record.topic(), header == null ? null : header.value());
        if (registry != null && !envelope.schemaId(record.value()).stream().allMatch(registry::prepare)) {
            return false;
        }
        try {
            IncomingCovariates sent = inputs.in(envelope).covariates(record.value());
            Follower follower = followers.get(sent.stream());
            if (follower != null
                    && record.offset() >= follower.next(record.partition())
                    && !follower.stream.precedesCovariates(
                            record.partition(), record.offset(), Instant.ofEpochMilli(record.timestamp()))) {
                Instant now = cluster.clock().instant();
                follower.covariates.add(CheckedCovariates.of(follower.stream, sent, now), now);
            }
        } catch (RuntimeException e) {
            LOG.debug("The stream-app rejects offset {} of the covariates", record.offset(), e);
        }
        return true;
    }
}
