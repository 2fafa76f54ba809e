package tfm.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerTest {
    @Test
    void itKeepsAGroupsOffsetsForYears() throws Exception {
        KafkaConfig config = KafkaConfig.fromProps(EmbeddedBroker.config(Path.of("unused"), 1), false);

        assertThat(config.groupCoordinatorConfig().offsetsRetentionMs())
                .isGreaterThan(Duration.ofDays(3650).toMillis());
    }
}
