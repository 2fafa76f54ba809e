package tfm.catalog.client;

import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Makes Kafka's clients. {@link KafkaSettings} makes real ones, and tests pass mocks. */
public interface Clients {
    Admin admin();

    Producer<String, byte[]> producer();

    /** Reads committed records, from the start unless it seeks, and commits nothing by itself. */
    default Consumer<String, byte[]> consumer(Map<String, Object> own) {
        return consumer(own, new StringDeserializer());
    }

    /** With keys of another type. */
    <K> Consumer<K, byte[]> consumer(Map<String, Object> own, Deserializer<K> keys);
}
