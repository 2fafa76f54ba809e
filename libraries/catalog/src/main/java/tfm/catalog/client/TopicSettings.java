package tfm.catalog.client;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.Durations;

/**
 * How new topics are made. Those that exist are left as they are.
 *
 * @param replication null for one replica on each of up to three brokers
 * @param retention of inputs and outputs; null for the broker's default
 * @param recordBytes the largest record
 */
public record TopicSettings(
        int partitions,
        @Nullable Integer replication,
        @Nullable Duration retention,
        int recordBytes) {
    public static final int DEFAULT_PARTITIONS = 6;

    /** A chunk of the catalog must fit. */
    static final int FEWEST_RECORD_BYTES = 1_000_000;

    /** From {@code TFM_PARTITIONS}, {@code TFM_REPLICATION}, {@code TFM_RETENTION} and {@code TFM_MAX_RECORD_BYTES}. */
    public static TopicSettings of(Map<String, String> variables) {
        String retention = variables.getOrDefault("TFM_RETENTION", "");
        try {
            return new TopicSettings(
                    count(variables, "TFM_PARTITIONS").orElse(DEFAULT_PARTITIONS),
                    count(variables, "TFM_REPLICATION").orElse(null),
                    retention.isEmpty() ? null : Durations.parse(retention),
                    recordBytes(variables.getOrDefault("TFM_MAX_RECORD_BYTES", "")));
        } catch (InputException e) {
            throw e.in("the topics' settings");
        }
    }

    /** Our own topics. */
    public List<NewTopic> topics(KafkaSettings kafka) {
        return Arrays.stream(Topic.values())
                .map(topic ->
                        describe(kafka.name(topic), topic.isPartitioned() ? partitions : 1, topic.config(retention)))
                .toList();
    }

    /** Those of the stream-app's stores. */
    public List<NewTopic> changelogs(KafkaSettings kafka) {
        return Arrays.stream(Store.values())
                .map(store -> describe(store.changelog(kafka), partitions, Store.CHANGELOG))
                .toList();
    }

    /** What every topic has beside its own settings. With three replicas, a write is safe on two. */
    public Map<String, String> config(Map<String, String> own) {
        Map<String, String> all = new TreeMap<>(own);
        all.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(recordBytes));
        if (replication != null && replication >= 3) {
            all.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2");
        }
        return all;
    }

    NewTopic describe(String name, int count, Map<String, String> own) {
        return new NewTopic(
                        name,
                        Optional.of(count),
                        Optional.ofNullable(replication).map(Integer::shortValue))
                .configs(config(own));
    }

    private static Optional<Integer> count(Map<String, String> variables, String name) {
        String text = variables.getOrDefault(name, "");
        if (!text.matches("|[1-9]\\d{0,3}")) {
            throw new InputException(name + " is '" + text + "', but must be a number from 1 to 9999");
        }
        return Optional.of(text).filter(given -> !given.isEmpty()).map(Integer::valueOf);
    }

    private static int recordBytes(String text) {
        if (text.isEmpty()) {
            return Topic.MAX_RECORD_BYTES;
        }
        int bytes = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (bytes < FEWEST_RECORD_BYTES || bytes > Topic.MAX_RECORD_BYTES) {
            throw new InputException("TFM_MAX_RECORD_BYTES is '%s', but must be a number from %d to %d"
                    .formatted(text, FEWEST_RECORD_BYTES, Topic.MAX_RECORD_BYTES));
        }
        return bytes;
    }
}
