package tfm.service;

import java.util.Map;
import java.util.Optional;

/** A service, as its readiness check sees it. */
public interface Service {
    /** The name of the check. */
    String checkName();

    /** What keeps it from its work, if anything. */
    Optional<String> obstacle();

    /** More states to show beside its own, which do not decide whether it is ready. */
    default Map<String, String> details() {
        return Map.of();
    }
}
