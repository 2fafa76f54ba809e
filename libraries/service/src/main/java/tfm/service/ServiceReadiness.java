package tfm.service;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Up while nothing keeps the service from its work. */
@Readiness
@Singleton
public class ServiceReadiness implements HealthCheck {
    private final Service service;

    ServiceReadiness(Service service) {
        this.service = service;
    }

    @Override
    public HealthCheckResponse call() {
        Optional<String> obstacle = service.obstacle();
        HealthCheckResponseBuilder health = HealthCheckResponse.named(service.checkName())
                .status(obstacle.isEmpty())
                .withData("state", obstacle.orElse("running"));
        service.details().forEach(health::withData);
        return health.build();
    }
}
