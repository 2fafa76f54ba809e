package tfm.catalog.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.core.InputException;

/** Creates topics. Where the cluster refuses our record size, our segment size or our retention, it asks for less, and notes the broker's reason. */
record TopicCreator(Admin admin, Consumer<String> notes) {
    private static final Logger LOG = LoggerFactory.getLogger(TopicCreator.class);
    private static final String RETENTION = TopicConfig.RETENTION_MS_CONFIG;

    /** Usual limits of managed clusters, in days. The first is none, and 0 leaves it to the broker. */
    private static final List<Integer> RETENTIONS = List.of(Integer.MAX_VALUE, 90, 30, 7, 0);

    private static final String SIZE = TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

    /** There must be some, and all must ask for the same record size. */
    void create(List<NewTopic> wanted) {
        Map<String, ApiException> first = attempt(wanted);
        Map<String, ApiException> refused = first;
        for (UnaryOperator<Map<String, String>> concession : concessions(wanted.get(0))) {
            if (refused.isEmpty()) {
                return;
            }
            Set<String> names = refused.keySet();
            List<NewTopic> modest = wanted.stream()
                    .filter(topic -> names.contains(topic.name()))
                    .map(topic -> with(topic, concession.apply(topic.configs())))
                    .toList();
            refused = attempt(modest);
            Set<String> left = refused.keySet();
            note(modest.stream().filter(topic -> !left.contains(topic.name())).toList(), first);
        }
        refused.entrySet().stream().findFirst().ifPresent(last -> {
            throw cannotCreate(last.getKey(), last.getValue());
        });
    }

    /** From the least to the most: each smaller size with and without a segment size, and last the broker's own size. Then all of that again with each shorter retention. */
    private static List<UnaryOperator<Map<String, String>>> concessions(NewTopic topic) {
        int asked = Integer.parseInt(Objects.requireNonNull(topic.configs().get(SIZE)));
        List<Map<String, String>> sizes = Stream.concat(
                        IntStream.of(asked, 8 << 20, 4 << 20, 2 << 20, 1 << 20)
                                .filter(bytes -> bytes <= asked)
                                .distinct()
                                .mapToObj(bytes -> Map.of(SIZE, Integer.toString(bytes))),
                        Stream.of(Map.<String, String>of()))
                .toList();
        return RETENTIONS.stream()
                .flatMap(days -> sizes.stream()
                        .flatMap(size -> Stream.of(concession(size, true, days), concession(size, false, days))))
                .skip(1)
                .toList();
    }

    private static UnaryOperator<Map<String, String>> concession(Map<String, String> size, boolean segments, int days) {
        return asked -> {
            Map<String, String> config = new TreeMap<>(asked);
            config.remove(SIZE);
            config.putAll(size);
            config.computeIfPresent(
                    RETENTION,
                    (key, millis) -> days == 0
                            ? null
                            : Long.toString(Math.min(
                                    Long.parseLong(millis),
                                    Duration.ofDays(days).toMillis())));
            if (!segments) {
                config.remove(TopicConfig.SEGMENT_BYTES_CONFIG);
            }
            return config;
        };
    }

    /** Returns the refusals that other settings may overcome, by topic. */
    private Map<String, ApiException> attempt(List<NewTopic> topics) {
        Map<String, ApiException> refused = new TreeMap<>();
        admin.createTopics(topics).values().forEach((name, creation) -> {
            try {
                Cluster.await(creation);
            } catch (TopicExistsException e) {
                LOG.debug("Another process created {} first", name);
            } catch (AuthorizationException e) {
                throw cannotCreate(name, e);
            } catch (InvalidReplicationFactorException e) {
                throw new InputException("TFM_REPLICATION does not suit the cluster: " + e.getMessage(), e);
            } catch (PolicyViolationException | InvalidConfigurationException | InvalidRequestException e) {
                refused.put(name, e);
            }
        });
        return refused;
    }

    private void note(List<NewTopic> created, Map<String, ApiException> reasons) {
        if (!created.isEmpty()) {
            NewTopic topic = created.get(0);
            notes.accept("the cluster refused our settings for %s%s (%s), so it was created with %s"
                    .formatted(
                            topic.name(),
                            created.size() > 1 ? " and " + (created.size() - 1) + " more" : "",
                            Objects.requireNonNull(reasons.get(topic.name())).getMessage(),
                            topic.configs().isEmpty() ? "the broker's settings" : topic.configs()));
        }
    }

    private static NewTopic with(NewTopic topic, Map<String, String> config) {
        return new NewTopic(topic.name(), topic.numPartitions(), topic.replicationFactor()).configs(config);
    }

    private static InputException cannotCreate(String topic, ApiException reason) {
        return new InputException(
                "the topic %s does not exist or may not be seen, and the cluster does not let us create it (%s); 'tfm topics' lists what an administrator must create"
                        .formatted(topic, reason.getMessage()),
                reason);
    }
}
