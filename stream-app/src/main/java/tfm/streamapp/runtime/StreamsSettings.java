package tfm.streamapp.runtime;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.streamapp.store.BoundedRocksDb;

/** The Kafka Streams configuration, with the reason for each departure from the defaults. */
public final class StreamsSettings {
    /** Streams can handle a whole poll in one transaction. With frames that are faster than this, that fits its timeout. */
    static final Duration SLOW_FRAME = Duration.ofMillis(100);
    /** Each thread has its own clients and buffers, and more would crowd the default heap. */
    private static final int MOST_DEFAULT_THREADS = 4;

    private StreamsSettings() {}

    /** One for each core but one, which is left for the clients, the collector and the web. */
    public static int defaultThreads() {
        return Math.max(1, Math.min(MOST_DEFAULT_THREADS, Runtime.getRuntime().availableProcessors() - 1));
    }

    public static StreamsConfig of(
            KafkaSettings kafka, TopicSettings topics, String group, Path stateDir, int threads) {
        Map<String, Object> config = new HashMap<>();
        config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads);
        // A frame passes two transactions, and in each the defaults commit and linger for 100 ms.
        config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 50);
        config.put(StreamsConfig.POLL_MS_CONFIG, 20);
        config.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 5);
        config.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 10);
        config.put(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 128 << 10);
        // Commits come only between records, and one forecast of a large network on a cold JVM can take seconds.
        config.put(StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG), 30_000);
        // After a crash the group waits out the session before another member gets the partitions.
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), 6000);
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), 2000);
        // Frames are large, and the default buffers 1,000 of them for each partition.
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.MAX_POLL_RECORDS_CONFIG), 200);
        config.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 200);
        topics.config(Store.CHANGELOG).forEach((key, value) -> config.put(StreamsConfig.topicPrefix(key), value));
        config.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, Objects.requireNonNullElse(topics.replication(), -1));
        config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);

        // A key with a prefix beats the plain one, so ours would hide the user's.
        kafka.common()
                .keySet()
                .forEach(key -> config.keySet()
                        .removeAll(Set.of(StreamsConfig.consumerPrefix(key), StreamsConfig.producerPrefix(key))));
        config.putAll(kafka.common());
        // Whatever an output topic takes must pass the producer and the changelogs, or one record is a crash loop.
        config.put(StreamsConfig.producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG), Topic.MAX_RECORD_BYTES);
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, group);
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());

        return new StreamsConfig(config);
    }
}
