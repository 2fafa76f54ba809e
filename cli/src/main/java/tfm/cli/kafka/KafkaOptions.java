package tfm.cli.kafka;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.catalog.client.KafkaSettings;
import tfm.core.InputException;

/** The options of every command that talks to Kafka. Each also has a variable, which the services read too. */
public final class KafkaOptions {
    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            defaultValue = "${env:TFM_BOOTSTRAP}",
            description = "The brokers (TFM_BOOTSTRAP). Default: those of --kafka-config, or "
                    + KafkaSettings.DEFAULT_BOOTSTRAP + ".")
    private @Nullable String bootstrap;

    @Option(
            names = "--prefix",
            paramLabel = "P",
            defaultValue = "${env:TFM_PREFIX:-" + KafkaSettings.DEFAULT_PREFIX + "}",
            description = "In front of all topics, groups and transactional ids (TFM_PREFIX). Default: '"
                    + KafkaSettings.DEFAULT_PREFIX + "'.")
    private String prefix;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            defaultValue = "${env:TFM_KAFKA_CONFIG}",
            description = "Kafka client properties, such as TLS and SASL (TFM_KAFKA_CONFIG).")
    private @Nullable Path config;

    @Mixin
    private RegistryOption registry;

    /** A service's own variables, and those that give it these options. */
    public Map<String, String> environment(Map<String, String> own) {
        return environment(settings(), config, own);
    }

    /** A service's own variables, and those that give it these settings and this file of client properties. */
    public static Map<String, String> environment(
            KafkaSettings settings, @Nullable Path config, Map<String, String> own) {
        Map<String, String> variables = new HashMap<>(own);
        variables.put("TFM_BOOTSTRAP", settings.bootstrap());
        variables.put("TFM_PREFIX", settings.prefix());
        variables.put("TFM_REGISTRY", Objects.requireNonNullElse(settings.registry(), ""));
        variables.put(
                "TFM_KAFKA_CONFIG",
                config == null ? "" : config.toAbsolutePath().toString());
        return variables;
    }

    public KafkaSettings settings() {
        return KafkaSettings.of(bootstrap, prefix, config, registry.url());
    }

    /** For a command about a stream, which cannot exist without the topics. */
    Connection connect() {
        KafkaSettings settings = settings();
        return Connection.existing(settings)
                .orElseThrow(() -> new InputException(settings + " has no streams; 'tfm define FILE' makes one"));
    }
}
