package tfm.streamapp.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.TopicSettings;

class StreamsSettingsTest {
    @Test
    void outputsAreWrittenExactlyOnceWhateverTheUsersClientSettingsSay() {
        KafkaSettings kafka = new KafkaSettings("127.0.0.1:1", "tfm.", Map.of("processing.guarantee", "at_least_once"));

        StreamsConfig config = StreamsSettings.of(kafka, TopicSettings.of(Map.of()), "group", Path.of("state"), 1);

        assertThat(config.getString("processing.guarantee")).isEqualTo("exactly_once_v2");
        assertThat(config.getMainConsumerConfigs("group", "client", 1))
                .containsEntry("isolation.level", "read_committed");
    }

    @Test
    void theUsersPlainSettingsBeatOurDefaults() {
        KafkaSettings kafka = new KafkaSettings(
                "127.0.0.1:1",
                "tfm.",
                Map.of("session.timeout.ms", "45000", "linger.ms", "70", "max.request.size", "1000"));

        StreamsConfig config = StreamsSettings.of(kafka, TopicSettings.of(Map.of()), "group", Path.of("state"), 1);

        assertThat(config.getMainConsumerConfigs("group", "client", 1))
                .containsEntry("session.timeout.ms", "45000")
                .containsEntry("max.poll.records", 200);
        assertThat(config.getProducerConfigs("client"))
                .containsEntry("linger.ms", "70")
                .containsEntry("max.request.size", 16 << 20);
    }
}
