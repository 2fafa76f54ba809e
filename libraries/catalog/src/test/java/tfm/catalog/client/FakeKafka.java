package tfm.catalog.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientTestUtils;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.MockAdminClient;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.internals.KafkaFutureImpl;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Kafka's mock clients on shared logs, with one partition for each topic. Time passes only in an empty poll, or when a test says so. */
public final class FakeKafka implements Clients, InstantSource {
    private final Node broker = new Node(0, "127.0.0.1", 1);
    private final Map<TopicPartition, List<Optional<ConsumerRecord<byte[], byte[]>>>> logs = new HashMap<>();
    private final Map<String, Map<TopicPartition, OffsetAndMetadata>> commits = new HashMap<>();
    private final Map<String, LogConsumer<?>> members = new HashMap<>();
    private final Admin admin = new LogAdmin();
    private final Cluster cluster = new Cluster(new KafkaSettings("127.0.0.1:1", "tfm.", Map.of()), this, this);
    private Instant now = Instant.parse("2024-01-01T00:00:00Z");
    private Runnable beforePoll = () -> {};
    private boolean silent;
    private boolean refusesTopics;
    private java.util.function.Consumer<ProducerRecord<String, byte[]>> beforeWrite = record -> {};

    public static FakeKafka withTopics() {
        FakeKafka kafka = new FakeKafka();
        kafka.cluster.createTopics(new TopicSettings(1, null, null, Topic.MAX_RECORD_BYTES));
        return kafka;
    }

    public Cluster cluster() {
        return cluster;
    }

    public void append(String topic, String key, byte[] value) {
        appendBytes(topic, key == null ? null : key.getBytes(UTF_8), value);
    }

    public void appendBytes(String topic, byte[] key, byte[] value) {
        appendBytes(topic, key, value, now.toEpochMilli());
    }

    public void appendBytes(String topic, byte[] key, byte[] value, long timestamp) {
        log(topic)
                .add(Optional.of(new ConsumerRecord<>(
                        topic,
                        0,
                        log(topic).size(),
                        timestamp,
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        key,
                        value,
                        new RecordHeaders(),
                        Optional.empty())));
    }

    /** As retention does. */
    public void expire(String topic) {
        log(topic).replaceAll(record -> Optional.empty());
    }

    /** Takes an offset, as the end of a transaction does. */
    public void appendMarker(String topic) {
        log(topic).add(Optional.empty());
    }

    public List<ConsumerRecord<String, byte[]>> records(String topic) {
        return log(topic).stream()
                .flatMap(Optional::stream)
                .map(record -> withKey(record, new StringDeserializer()))
                .toList();
    }

    public void commit(TopicGroup reader, long offset) {
        commits(reader.group()).put(new TopicPartition(reader.topic(), 0), new OffsetAndMetadata(offset));
    }

    /** Gives the group's partitions to someone else. */
    public void revoke(String group) {
        members.get(group).rebalance(List.of());
    }

    /** Whether polls return nothing, as when the broker is away. */
    public void silence(boolean on) {
        silent = on;
    }

    /** The action can fail a write by throwing. */
    public void beforeWrite(java.util.function.Consumer<ProducerRecord<String, byte[]>> action) {
        beforeWrite = action;
    }

    /** As a cluster does whose administrator keeps that right. */
    public void refuseNewTopics() {
        refusesTopics = true;
    }

    /** The action can fail a poll by throwing. */
    public void beforePoll(Runnable action) {
        beforePoll = action;
    }

    public void advance(Duration time) {
        now = now.plus(time);
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public Admin admin() {
        return admin;
    }

    @Override
    public Producer<String, byte[]> producer() {
        return new MockProducer<>() {
            @Override
            public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback callback) {
                beforeWrite.accept(record);
                append(record.topic(), record.key(), record.value());
                return CompletableFuture.completedFuture(new RecordMetadata(
                        new TopicPartition(record.topic(), 0),
                        log(record.topic()).size() - 1,
                        0,
                        now.toEpochMilli(),
                        0,
                        0));
            }
        };
    }

    @Override
    public <K> Consumer<K, byte[]> consumer(Map<String, Object> own, Deserializer<K> keys) {
        return new LogConsumer<>((String) own.get(ConsumerConfig.GROUP_ID_CONFIG), keys);
    }

    private static <K> ConsumerRecord<K, byte[]> withKey(ConsumerRecord<byte[], byte[]> record, Deserializer<K> keys) {
        return new ConsumerRecord<>(
                record.topic(),
                0,
                record.offset(),
                record.timestamp(),
                record.timestampType(),
                0,
                0,
                keys.deserialize(record.topic(), record.key()),
                record.value(),
                record.headers(),
                Optional.empty());
    }

    private List<Optional<ConsumerRecord<byte[], byte[]>>> log(String topic) {
        return logs.computeIfAbsent(new TopicPartition(topic, 0), partition -> new ArrayList<>());
    }

    private Map<TopicPartition, OffsetAndMetadata> commits(String group) {
        return commits.computeIfAbsent(group, name -> new HashMap<>());
    }

    private static <T> Map<TopicPartition, T> each(
            Collection<TopicPartition> partitions, Function<TopicPartition, T> value) {
        return partitions.stream().collect(Collectors.toMap(Function.identity(), value));
    }

    private final class LogConsumer<K> extends MockConsumer<K, byte[]> {
        private final String group;
        private final Deserializer<K> keys;

        LogConsumer(String group, Deserializer<K> keys) {
            super("earliest");
            this.keys = keys;
            this.group = group;
        }

        @Override
        public void assign(Collection<TopicPartition> partitions) {
            super.assign(partitions);
            partitions.forEach(partition -> seek(partition, 0));
        }

        @Override
        public void subscribe(Collection<String> topics, ConsumerRebalanceListener listener) {
            super.subscribe(topics, listener);
            members.put(group, this);
            rebalance(topics.stream().map(topic -> new TopicPartition(topic, 0)).toList());
            assignment()
                    .forEach(partition ->
                            seek(partition, commits(group).getOrDefault(partition, new OffsetAndMetadata(0))));
        }

        @Override
        public ConsumerRecords<K, byte[]> poll(Duration timeout) {
            beforePoll.run();
            Set<TopicPartition> served = silent ? Set.of() : assignment();
            served.forEach(partition -> log(partition.topic()).stream()
                    .skip(position(partition))
                    .flatMap(Optional::stream)
                    .forEach(record -> addRecord(withKey(record, keys))));
            ConsumerRecords<K, byte[]> records = super.poll(timeout);
            endOffsets(served).forEach(this::seek);
            advance(records.isEmpty() ? timeout : Duration.ZERO);
            return records;
        }

        @Override
        public List<PartitionInfo> partitionsFor(String topic) {
            return List.of(new PartitionInfo(topic, 0, broker, new Node[0], new Node[0]));
        }

        @Override
        public Map<TopicPartition, Long> beginningOffsets(Collection<TopicPartition> partitions) {
            return each(partitions, partition -> 0L);
        }

        @Override
        public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
            return each(partitions, partition -> (long) log(partition.topic()).size());
        }

        @Override
        public Map<TopicPartition, OffsetAndTimestamp> offsetsForTimes(Map<TopicPartition, Long> times) {
            Map<TopicPartition, OffsetAndTimestamp> found = new HashMap<>();
            times.forEach((partition, time) -> records(partition.topic()).stream()
                    .filter(record -> record.timestamp() >= time)
                    .findFirst()
                    .ifPresent(record ->
                            found.put(partition, new OffsetAndTimestamp(record.offset(), record.timestamp()))));
            return found;
        }

        @Override
        public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {
            commits(group).putAll(offsets);
        }
    }

    private final class LogAdmin extends MockAdminClient {
        LogAdmin() {
            super(List.of(broker), broker);
        }

        @Override
        public CreateTopicsResult createTopics(Collection<NewTopic> topics, CreateTopicsOptions options) {
            if (!refusesTopics) {
                return super.createTopics(topics, options);
            }
            KafkaFutureImpl<CreateTopicsResult.TopicMetadataAndConfig> refusal = new KafkaFutureImpl<>();
            refusal.completeExceptionally(new TopicAuthorizationException("not yours"));
            return new CreateTopicsResult(
                    topics.stream().collect(Collectors.toMap(NewTopic::name, topic -> refusal))) {};
        }

        @Override
        public ListOffsetsResult listOffsets(Map<TopicPartition, OffsetSpec> asked, ListOffsetsOptions options) {
            return new ListOffsetsResult(each(
                    asked.keySet(),
                    partition -> KafkaFuture.completedFuture(new ListOffsetsResult.ListOffsetsResultInfo(
                            asked.get(partition) instanceof OffsetSpec.LatestSpec
                                    ? log(partition.topic()).size()
                                    : 0,
                            0,
                            Optional.empty()))));
        }

        @Override
        public ListConsumerGroupOffsetsResult listConsumerGroupOffsets(
                Map<String, ListConsumerGroupOffsetsSpec> groups, ListConsumerGroupOffsetsOptions options) {
            return AdminClientTestUtils.listConsumerGroupOffsetsResult(
                    groups.keySet().stream().collect(Collectors.toMap(Function.identity(), group -> commits(group))));
        }
    }
}
