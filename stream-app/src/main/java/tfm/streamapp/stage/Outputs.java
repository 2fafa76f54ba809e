package tfm.streamapp.stage;

import org.apache.avro.specific.SpecificRecord;
import tfm.catalog.client.Topic;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** Encodes a record for its topic, and refuses one that the topic would not take. */
public record Outputs(Encodings encodings, Limits limits, Meters meters) {

    byte[] encode(Topic topic, SpecificRecord record) {
        byte[] value = encodings.encode(topic, record);
        if (value.length > maxBytes(topic)) {
            throw new BadRecordException(
                    Reason.TOO_LARGE,
                    "its %s takes %d bytes, but the %s topic takes at most %d"
                            .formatted(record.getSchema().getName(), value.length, topic.suffix(), maxBytes(topic)));
        }
        return value;
    }

    int maxBytes(Topic topic) {
        return limits.valueBytes().getOrDefault(topic, Topic.MAX_RECORD_BYTES);
    }
}
