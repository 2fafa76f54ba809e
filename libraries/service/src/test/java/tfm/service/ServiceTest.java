package tfm.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.KafkaSettings;
import tfm.core.InputException;

class ServiceTest {
    private record Waiting(String checkName, Optional<String> obstacle) implements Service {}

    @Test
    void aServiceIsDownWhileItHasAnObstacleAndNamesIt() {
        HealthCheckResponse down =
                new ServiceReadiness(new Waiting("trainer", Optional.of("waiting for Kafka"))).call();

        assertThat(down.getStatus()).isEqualTo(HealthCheckResponse.Status.DOWN);
        assertThat(down.getData()).contains(Map.of("state", "waiting for Kafka"));
        assertThat(new ServiceReadiness(new Waiting("trainer", Optional.empty()))
                        .call()
                        .getStatus())
                .isEqualTo(HealthCheckResponse.Status.UP);
    }

    @Test
    void theVariablesNameKafkaAndAWrongOneEndsWithCode2() {
        assertThat(Startup.kafka(Map.of("TFM_PREFIX", "a.")))
                .isEqualTo(new KafkaSettings("127.0.0.1:9092", "a.", Map.of()));
        assertThat(List.of(Startup.failed(new InputException("wrong")), Startup.failed(new KafkaException("away"))))
                .containsExactly(2, 1);
    }
}
