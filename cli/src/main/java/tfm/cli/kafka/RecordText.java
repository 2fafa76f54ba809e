package tfm.cli.kafka;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.wire.BadRecordException;
import tfm.wire.PlainJson;
import tfm.wire.SingleObject;

/** Any of our records as JSON, whichever way it was written. */
public final class RecordText {
    private static final ObjectMapper JSON = com.fasterxml.jackson.databind.json.JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private RecordText() {}

    /** Empty if the value is neither single-object Avro nor a JSON object. */
    public static Optional<JsonNode> parse(byte @Nullable [] value) {
        try {
            return value == null
                    ? Optional.empty()
                    : Optional.of(JSON.readTree(
                                    SingleObject.recognizes(value)
                                            ? PlainJson.encode(SingleObject.decode(value))
                                            : value))
                            .filter(JsonNode::isObject);
        } catch (IOException | BadRecordException e) {
            return Optional.empty();
        }
    }
}
