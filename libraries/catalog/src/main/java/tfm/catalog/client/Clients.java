package tfm.catalog.client;

import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/** Makes Kafka's clients. {@link KafkaSettings} makes real ones, and tests pass mocks. */
public interface Clients {
    Admin admin();

    Producer<String, byte[]> producer();

    /** Reads committed records, from the start unless it seeks, and commits nothing by itself. */
    Consumer<String, byte[]> consumer(Map<String, Object> own);
}
