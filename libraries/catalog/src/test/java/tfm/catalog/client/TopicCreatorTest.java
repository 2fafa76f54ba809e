package tfm.catalog.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.MockAdminClient;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.internals.KafkaFutureImpl;
import org.junit.jupiter.api.Test;

class TopicCreatorTest {
    private final Map<String, Map<String, String>> created = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();

    @Test
    void eachTopicGetsTheMostThatThePolicyAllows() {
        create(
                Map.of(),
                config -> config.containsKey("segment.bytes")
                        || Integer.parseInt(config.get("max.message.bytes")) > 5_000_000);
        assertThat(created.get("tfm.catalog"))
                .isEqualTo(Map.of("cleanup.policy", "compact", "max.message.bytes", "4194304"));
        assertThat(created.get("tfm.spectra"))
                .containsEntry("retention.ms", "5184000000")
                .containsEntry("max.message.bytes", "4194304");
        assertThat(created).hasSize(Topic.values().length);
        assertThat(notes)
                .isNotEmpty()
                .allMatch(note -> note.contains("(not on this plan)") && note.contains("4194304"));
    }

    @Test
    void whereNoSizeMayBeSetTheBrokersOwnIsTaken() {
        create(Map.of(), config -> config.containsKey("max.message.bytes"));
        assertThat(created.get("tfm.frames")).isEmpty();
        assertThat(created.get("tfm.catalog")).containsKey("segment.bytes");
    }

    @Test
    void theVariableSetsTheSizeAndAPolicyThatTakesNothingIsQuoted() {
        create(Map.of("TFM_MAX_RECORD_BYTES", "3000000"), config -> false);
        assertThat(created.get("tfm.frames")).isEqualTo(Map.of("max.message.bytes", "3000000"));
        assertThat(notes).isEmpty();
        assertThatThrownBy(() -> create(Map.of(), config -> true))
                .hasMessageContainingAll("(not on this plan)", "'tfm topics'");
        assertThatThrownBy(() -> create(Map.of("TFM_MAX_RECORD_BYTES", "8M"), config -> false))
                .hasMessageContaining("from 1000000 to 16777216");
    }

    @Test
    void aLimitOnRetentionGetsTheLongestThatItAllowsAndCostsNoOtherSetting() {
        create(
                Map.of(),
                config -> Long.parseLong(config.getOrDefault("retention.ms", "0"))
                        > Duration.ofDays(90).toMillis());

        assertThat(created.get("tfm.covariates"))
                .isEqualTo(Map.of("retention.ms", "7776000000", "max.message.bytes", "16777216"));
        assertThat(created.get("tfm.spectra")).containsEntry("retention.ms", "5184000000");
        assertThat(notes).singleElement().asString().contains("tfm.covariates", "7776000000");
    }

    private void create(Map<String, String> variables, Predicate<Map<String, String>> refuses) {
        Admin admin = new MockAdminClient() {
            @Override
            public CreateTopicsResult createTopics(Collection<NewTopic> topics, CreateTopicsOptions options) {
                Map<String, KafkaFuture<CreateTopicsResult.TopicMetadataAndConfig>> results = new HashMap<>();
                for (NewTopic topic : topics) {
                    KafkaFutureImpl<CreateTopicsResult.TopicMetadataAndConfig> result = new KafkaFutureImpl<>();
                    if (refuses.test(topic.configs())) {
                        result.completeExceptionally(new PolicyViolationException("not on this plan"));
                    } else {
                        created.put(topic.name(), topic.configs());
                        result.complete(null);
                    }
                    results.put(topic.name(), result);
                }
                return new CreateTopicsResult(results) {};
            }
        };
        new TopicCreator(admin, notes::add)
                .create(TopicSettings.of(variables).topics(new KafkaSettings("127.0.0.1:1", "tfm.", Map.of())));
    }
}
