package tfm.streamapp;

import jakarta.inject.Singleton;
import org.apache.kafka.streams.KafkaStreams;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Up while the topology is processing frames. */
@Readiness
@Singleton
public class TopologyReadiness implements HealthCheck {
    private final StreamApp app;

    TopologyReadiness(StreamApp app) {
        this.app = app;
    }

    @Override
    public HealthCheckResponse call() {
        KafkaStreams.State state = app.state();
        return HealthCheckResponse.named("topology")
                .status(state == KafkaStreams.State.RUNNING)
                .withData("state", state == null ? "waiting for Kafka" : state.name())
                .build();
    }
}
