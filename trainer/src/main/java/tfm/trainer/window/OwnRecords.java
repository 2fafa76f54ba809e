package tfm.trainer.window;

import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/** Reads the topics that only our own programs should write. Whatever else lands there must not stop the trainer. */
public final class OwnRecords {
    private static final Logger LOG = LoggerFactory.getLogger(OwnRecords.class);

    private OwnRecords() {}

    /** Empty, with a warning in the log, if the value is not of this type. */
    public static <R> Optional<R> decode(ConsumerRecord<String, byte[]> record, Class<R> type) {
        try {
            return Optional.of(SingleObject.decode(record.value(), type));
        } catch (BadRecordException e) {
            LOG.warn(
                    "Ignoring offset {} of {}-{}: {}",
                    record.offset(),
                    record.topic(),
                    record.partition(),
                    e.getMessage());
            return Optional.empty();
        }
    }

    /** Goes back to the first record from this time on, in each partition that has been read past it. */
    static void rewind(Consumer<String, byte[]> consumer, long epochMillis) {
        consumer.offsetsForTimes(consumer.assignment().stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> Math.max(0, epochMillis))))
                .forEach((partition, first) -> {
                    if (first != null && first.offset() < consumer.position(partition)) {
                        consumer.seek(partition, first.offset());
                    }
                });
    }
}
