package tfm.service;

import java.nio.file.Path;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.client.KafkaSettings;
import tfm.core.InputException;

/** How both services find Kafka, and how they fail to start. */
public final class Startup {
    private static final Logger LOG = LoggerFactory.getLogger(Startup.class);

    private Startup() {}

    /** Straight from the variables, since Quarkus would expand a dollar sign in a password. */
    public static KafkaSettings kafka(Map<String, String> variables) {
        String file = variables.getOrDefault("TFM_KAFKA_CONFIG", "");
        return KafkaSettings.of(
                variables.get("TFM_BOOTSTRAP"),
                variables.getOrDefault("TFM_PREFIX", KafkaSettings.DEFAULT_PREFIX),
                file.isEmpty() ? null : Path.of(file),
                variables.get("TFM_REGISTRY"));
    }

    /** Says why in one line, and returns the exit code. */
    public static int failed(RuntimeException cause) {
        LOG.error("Cannot run: {}", cause.getMessage());
        LOG.debug("The cause", cause);
        return cause instanceof InputException ? 2 : 1;
    }
}
