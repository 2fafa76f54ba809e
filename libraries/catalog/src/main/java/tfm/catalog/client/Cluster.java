package tfm.catalog.client;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.FrameMark;
import tfm.core.InputException;

/** Kafka's topics, offsets and groups. Whatever coordinates through Kafka takes its clients and its clock from here. */
public final class Cluster implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
    private static final Duration FIRST_CONTACT = Duration.ofSeconds(10);
    private static final Duration PROBE = Duration.ofSeconds(2);

    /** What a record's key and its batch's headers may add to its value. */
    static final int RECORD_OVERHEAD = 2048;

    private final KafkaSettings settings;
    private final Clients clients;
    private final InstantSource clock;
    private final Admin admin;

    /** Contacts no broker yet. */
    public Cluster(KafkaSettings settings, Clients clients, InstantSource clock) {
        this.settings = settings;
        this.clients = clients;
        this.clock = clock;
        admin = clients.admin();
    }

    /** Fails within ten seconds if no broker answers. */
    public static Cluster connect(KafkaSettings settings) {
        Cluster cluster = null;
        try {
            cluster = new Cluster(settings, settings, InstantSource.system());
            cluster.ask(FIRST_CONTACT);
            return cluster;
        } catch (KafkaException e) {
            if (cluster != null) {
                cluster.close();
            }
            if (cluster == null) {
                throw new InputException("wrong Kafka settings: " + settings.explain(e));
            }
            String cause = e instanceof org.apache.kafka.common.errors.TimeoutException
                    ? Silence.explain(settings.bootstrap(), FIRST_CONTACT)
                    : settings.explain(e);
            throw new KafkaException("cannot reach Kafka at " + settings.bootstrap() + ": " + cause, e);
        }
    }

    /** Waits for a broker for as long as it takes, as a service should. */
    public static Cluster connectPatiently(KafkaSettings settings) {
        while (true) {
            try {
                return connect(settings);
            } catch (KafkaException e) {
                if (!(e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException)) {
                    throw e;
                }
                LOG.warn("Still waiting, since we {}", e.getMessage());
            }
        }
    }

    public KafkaSettings settings() {
        return settings;
    }

    public Clients clients() {
        return clients;
    }

    public InstantSource clock() {
        return clock;
    }

    /** With the notes in the log. */
    public void createTopics(TopicSettings how) {
        createTopics(how, LOG::warn);
    }

    /** Creates those that are missing, and returns once they have leaders. A note tells of settings that the cluster refused. */
    public void createTopics(TopicSettings how, java.util.function.Consumer<String> notes) {
        Set<String> existing = topicNames();
        if (existing.contains(settings.name(Topic.CATALOG))) {
            checkCatalogIsCompacted();
        }
        create(suited(how).topics(settings), existing, notes);
    }

    /** With a replica on each of up to three brokers, unless the operator has chosen. A stock cluster's own default is one. */
    TopicSettings suited(TopicSettings how) {
        int brokers = how.replication() == null
                ? await(admin.describeCluster().nodes()).size()
                : 1;
        return brokers == 1
                ? how
                : new TopicSettings(how.partitions(), Math.min(3, brokers), how.retention(), how.recordBytes());
    }

    /** Those of them that are not among the existing ones. */
    void create(List<NewTopic> topics, Set<String> existing, java.util.function.Consumer<String> notes) {
        List<NewTopic> missing = topics.stream()
                .filter(topic -> !existing.contains(topic.name()))
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        new TopicCreator(admin, notes).create(missing);
        // Unlike the admin client, a consumer retries until the brokers have heard of a new topic.
        try (Consumer<String, byte[]> consumer = clients.consumer(Map.of())) {
            consumer.endOffsets(topics.stream()
                    .map(topic -> new TopicPartition(topic.name(), 0))
                    .toList());
        }
    }

    public List<TopicPartition> partitions(Topic topic) {
        return partitions(settings.name(topic));
    }

    /** Whether a topic of any name is there, and may be seen. */
    public boolean has(String topic) {
        return topicNames().contains(topic);
    }

    Set<String> topicNames() {
        return await(admin.listTopics().names());
    }

    public List<TopicPartition> partitions(String name) {
        int count = await(admin.describeTopics(List.of(name))
                        .allTopicNames()
                        .thenApply(all -> Objects.requireNonNull(all.get(name))))
                .partitions()
                .size();
        return IntStream.range(0, count)
                .mapToObj(partition -> new TopicPartition(name, partition))
                .toList();
    }

    /** A consumer of all partitions of some topics, at their start or their end. */
    public Consumer<String, byte[]> reader(boolean fromBeginning, Topic... topics) {
        Consumer<String, byte[]> consumer = clients.consumer(Map.of());
        List<TopicPartition> partitions = Arrays.stream(topics)
                .flatMap(topic -> partitions(topic).stream())
                .toList();
        consumer.assign(partitions);
        if (!fromBeginning) {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
        return consumer;
    }

    /** Each partition's end, past the records of transactions that are still open. */
    public Map<TopicPartition, Long> endOffsets(String topic) {
        return offsets(topic, OffsetSpec.latest());
    }

    /** Where the input topics end now. */
    public FrameMark markFrames() {
        return new FrameMark(ends(Topic.FRAMES), ends(Topic.READINGS), clock.instant(), ends(Topic.COVARIATES));
    }

    /** About how many records wait for a group. Each transaction's marker counts as one. */
    public long lag(TopicGroup topicGroup) {
        Map<TopicPartition, Long> ends = endOffsets(topicGroup.topic());
        return processedOffsets(topicGroup).entrySet().stream()
                .mapToLong(done -> Math.max(0, ends.getOrDefault(done.getKey(), 0L) - done.getValue()))
                .sum();
    }

    /** Whether a broker answers within two seconds, for health checks. */
    public boolean answers() {
        try {
            ask(PROBE);
            return true;
        } catch (KafkaException e) {
            return false;
        }
    }

    /** How far the group has come in each partition, counting records that retention has deleted as done. */
    public Map<TopicPartition, Long> processedOffsets(TopicGroup topicGroup) {
        Map<TopicPartition, Long> processed = new HashMap<>(offsets(topicGroup.topic(), OffsetSpec.earliest()));
        await(admin.listConsumerGroupOffsets(topicGroup.group()).partitionsToOffsetAndMetadata())
                .forEach((partition, commit) -> {
                    if (commit != null) {
                        processed.computeIfPresent(partition, (key, first) -> Math.max(first, commit.offset()));
                    }
                });
        return processed;
    }

    /** How many consumers a group has now. */
    public int members(String group) {
        try {
            return await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
                    .mapToInt(one -> one.members().size())
                    .sum();
        } catch (GroupIdNotFoundException e) {
            return 0;
        }
    }

    /** The largest record value that a topic takes. */
    public int maxValueBytes(Topic topic) {
        return maxValueBytes(settings.name(topic));
    }

    int maxValueBytes(String topic) {
        return (int) Math.min(Topic.MAX_RECORD_BYTES, setting(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                - RECORD_OVERHEAD;
    }

    /** Lengthens a topic's retention if it is shorter. False if the cluster does not allow that. */
    public boolean retainAtLeast(Topic topic, Duration time) {
        try {
            long retention = setting(settings.name(topic), TopicConfig.RETENTION_MS_CONFIG);
            if (retention >= 0 && retention < time.toMillis()) {
                ConfigEntry longer = new ConfigEntry(TopicConfig.RETENTION_MS_CONFIG, Long.toString(time.toMillis()));
                await(admin.incrementalAlterConfigs(Map.of(
                                resource(settings.name(topic)),
                                List.of(new AlterConfigOp(longer, AlterConfigOp.OpType.SET))))
                        .all());
            }
            return true;
        } catch (PolicyViolationException | InvalidConfigurationException | InvalidRequestException e) {
            return false;
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** The result of a client's call, or the exception that it failed with. */
    public static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        }
    }

    private void ask(Duration timeout) {
        await(admin.describeCluster(new DescribeClusterOptions().timeoutMs((int) timeout.toMillis()))
                .clusterId());
    }

    /** A catalog that someone else created, and that deletes by age, would quietly lose every definition. */
    private void checkCatalogIsCompacted() {
        String policy = text(settings.name(Topic.CATALOG), TopicConfig.CLEANUP_POLICY_CONFIG);
        if (!policy.equals(TopicConfig.CLEANUP_POLICY_COMPACT)) {
            throw new InputException(
                    settings.name(Topic.CATALOG) + " has cleanup.policy=" + policy + ", but needs compact");
        }
    }

    /** Of each partition, in their order. */
    public List<Long> ends(Topic topic) {
        return ends(settings.name(topic));
    }

    /** The same for a topic of any name. */
    public List<Long> ends(String topic) {
        return endOffsets(topic).entrySet().stream()
                .sorted(Comparator.comparingInt(end -> end.getKey().partition()))
                .map(Map.Entry::getValue)
                .toList();
    }

    private Map<TopicPartition, Long> offsets(String topic, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> asked =
                partitions(topic).stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        return await(admin.listOffsets(asked).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().offset()));
    }

    private long setting(String topic, String key) {
        return Long.parseLong(text(topic, key));
    }

    private String text(String topic, String key) {
        return await(admin.describeConfigs(List.of(resource(topic))).all())
                .values()
                .iterator()
                .next()
                .get(key)
                .value();
    }

    private static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }
}
