package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import tfm.avro.OutputMark;
import tfm.avro.Rejection;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.wire.output.Published;

/** Reads the output topics for a caller that waits. A series' state says when its newest outputs were written, and Kafka's index of times leads to them. */
public final class OutputReader {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** A broker that sets the timestamps itself does so within this time. */
    private static final Duration SLACK = Duration.ofMinutes(1);

    /** A commit reaches the partitions one by one, so a new mark can be seen a moment before its record. */
    private static final int TRIES = 20;

    private static final Duration BETWEEN_TRIES = Duration.ofMillis(25);
    private static final int CACHED_BYTES = 32 << 20;
    private static final int REJECTIONS = 10;

    /** A transaction's marker takes an offset too. */
    private static final int OFFSETS_OF_A_REJECTION = 3;

    private final KafkaSettings kafka;
    private final PartitionReader<byte[]> reader;
    private final Published published;
    private final Cache<List<Object>, List<byte[]>> found = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(CACHED_BYTES)
            .<List<Object>, List<byte[]>>weigher((key, values) ->
                    values.stream().mapToInt(value -> value.length).sum())
            .build();
    private final Map<TopicPartition, Long> rejectionsRead = new HashMap<>();
    private final List<Rejected> rejections = new ArrayList<>();

    OutputReader(Cluster cluster) {
        kafka = cluster.settings();
        published = new Published(kafka.openRegistry().orElse(null));
        reader = new PartitionReader<>(
                cluster.clients().consumer(PartitionReader.NO_WAIT, new ByteArrayDeserializer()), cluster.clock());
    }

    /** As Kafka's default partitioner, which the topology's sinks use. */
    static int partition(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
    }

    /** The records of a key that were written at a mark, the last first. There are none once retention has deleted them. */
    <R extends SpecificRecord> Stream<R> at(Topic topic, String key, OutputMark mark, Class<R> type) {
        Supplier<@Nullable List<byte[]>> lookup =
                () -> found.get(List.of(topic, key, mark), absent -> read(topic, key, mark.getWritten()));
        List<byte[]> values = lookup.get();
        for (int tries = 0;
                values == null
                        && tries < TRIES
                        && mark.getWritten().plus(SLACK).isAfter(reader.clock().instant());
                tries++) {
            LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
            values = lookup.get();
        }
        return Stream.ofNullable(values)
                .flatMap(List::stream)
                .map(value -> published.read(value, type))
                .filter(Optional::isPresent)
                .map(Optional::get);
    }

    /** Of all streams, newest first. Their payloads can be large, and are not kept. */
    public synchronized List<Rejected> rejections() {
        ends(Stream.of(kafka.name(Topic.REJECTED)))
                .forEach((partition, end) -> rejectionsRead.put(
                        partition,
                        reader.read(
                                partition,
                                Math.max(
                                        rejectionsRead.getOrDefault(partition, 0L),
                                        end - OFFSETS_OF_A_REJECTION * REJECTIONS),
                                end,
                                deadline(),
                                record -> published
                                        .read(record.value(), Rejection.class)
                                        .ifPresent(one -> rejections.add(
                                                0,
                                                new Rejected(
                                                        Instant.ofEpochMilli(record.timestamp()),
                                                        one.getTopic(),
                                                        one.getStream(),
                                                        one.getReason(),
                                                        one.getMessage()))))));
        rejections.sort(Comparator.comparing(Rejected::time).reversed());
        rejections
                .subList(Math.min(REJECTIONS, rejections.size()), rejections.size())
                .clear();
        return List.copyOf(rejections);
    }

    /** Grows whenever there may be something new to show. */
    public synchronized long version() {
        return ends(Stream.of(
                        Store.SERIES.changelog(kafka),
                        Store.ALERTS.changelog(kafka),
                        kafka.name(Topic.REJECTED),
                        kafka.name(Topic.CATALOG)))
                .values()
                .stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Null if there are none, which is not worth remembering. */
    private synchronized @Nullable List<byte[]> read(Topic topic, String key, Instant written) {
        String name = kafka.name(topic);
        TopicPartition partition = new TopicPartition(
                name,
                partition(key, reader.consumer().partitionsFor(name, TIMEOUT).size()));
        OffsetAndTimestamp first = reader.consumer()
                .offsetsForTimes(Map.of(partition, written.toEpochMilli()), TIMEOUT)
                .get(partition);
        if (first == null) {
            return null;
        }
        byte[] wanted = key.getBytes(UTF_8);
        Deque<ConsumerRecord<byte[], byte[]>> own = new ArrayDeque<>();
        Instant deadline = deadline();
        reader.readWhile(
                partition,
                first.offset(),
                reader.consumer().endOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, 0L),
                deadline,
                record -> {
                    boolean inTime = record.timestamp()
                            <= (own.isEmpty()
                                    ? written.plus(SLACK).toEpochMilli()
                                    : own.getLast().timestamp());
                    if (inTime && Arrays.equals(wanted, record.key()) && record.timestamp() >= written.toEpochMilli()) {
                        own.push(record);
                    }
                    return inTime;
                });
        if (!reader.clock().instant().isBefore(deadline)) {
            throw new org.apache.kafka.common.errors.TimeoutException("Kafka stopped answering reads of " + partition);
        }
        return own.isEmpty() ? null : own.stream().map(ConsumerRecord::value).toList();
    }

    private Map<TopicPartition, Long> ends(Stream<String> topics) {
        return reader.consumer()
                .endOffsets(
                        topics.flatMap(topic -> reader.consumer().partitionsFor(topic, TIMEOUT).stream())
                                .map(info -> new TopicPartition(info.topic(), info.partition()))
                                .toList(),
                        TIMEOUT);
    }

    private Instant deadline() {
        return reader.clock().instant().plus(TIMEOUT);
    }
}
