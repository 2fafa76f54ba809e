package tfm.streamapp;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Runs an action after each poll that brought records, before the topology sees the first of them. */
public final class PollInterceptor implements ConsumerInterceptor<byte[], byte[]> {
    /** The consumer setting that holds the {@link Runnable}. */
    static final String ACTION = "tfm.after.poll";

    private Runnable action = () -> {};

    @Override
    public void configure(Map<String, ?> configs) {
        action = (Runnable) Objects.requireNonNull(configs.get(ACTION));
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        if (!records.isEmpty()) {
            action.run();
        }
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
}
