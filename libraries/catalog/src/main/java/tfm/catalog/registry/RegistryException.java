package tfm.catalog.registry;

import org.apache.kafka.common.KafkaException;

/** The registry is away or refuses us. Like other trouble with Kafka's side, that is no record's fault. */
public final class RegistryException extends KafkaException {
    private static final long serialVersionUID = 1L;

    RegistryException(String message) {
        super(message);
    }
}
