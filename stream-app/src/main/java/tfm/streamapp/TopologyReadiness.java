package tfm.streamapp;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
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
        Optional<String> obstacle = app.obstacle();
        HealthCheckResponseBuilder health = HealthCheckResponse.named("topology")
                .status(obstacle.isEmpty())
                .withData("state", obstacle.orElse("running"));
        app.sourceStates().forEach((stream, state) -> health.withData("source of " + stream, state));
        return health.build();
    }
}
