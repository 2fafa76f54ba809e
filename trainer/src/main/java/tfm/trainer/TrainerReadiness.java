package tfm.trainer;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Up while the trainer follows its topics. */
@Readiness
@Singleton
public class TrainerReadiness implements HealthCheck {
    private final TrainerApp app;

    TrainerReadiness(TrainerApp app) {
        this.app = app;
    }

    @Override
    public HealthCheckResponse call() {
        Optional<String> obstacle = app.obstacle();
        return HealthCheckResponse.named("trainer")
                .status(obstacle.isEmpty())
                .withData("state", obstacle.orElse("running"))
                .build();
    }
}
