package tfm.cli.kafka;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Registry;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.wire.BadRecordException;
import tfm.wire.Confluent;
import tfm.wire.Inputs;
import tfm.wire.PlainJson;
import tfm.wire.SingleObject;

/** Any of our records as JSON, whichever way it was written. */
public final class RecordText {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final @Nullable Registry registry;

    public RecordText(KafkaSettings settings) {
        registry = settings.openRegistry().orElse(null);
    }

    /** Empty if the value is neither Avro of a known schema nor a JSON object. */
    public Optional<JsonNode> parse(byte @Nullable [] value) {
        try {
            return value == null ? Optional.empty() : Optional.of(tree(value)).filter(JsonNode::isObject);
        } catch (IOException | BadRecordException e) {
            return Optional.empty();
        }
    }

    private JsonNode tree(byte[] value) throws IOException {
        if (Confluent.schemaId(value).isEmpty()) {
            return JSON.readTree(SingleObject.recognizes(value) ? PlainJson.encode(SingleObject.decode(value)) : value);
        }
        if (registry == null) {
            throw new InputException("the records have Confluent framing; name their registry with --registry URL");
        }
        Optional<SpecificRecord> ours = Confluent.decode(value, registry);
        return ours.isPresent()
                ? JSON.readTree(PlainJson.encode(ours.get()))
                : new Inputs(registry, StreamDefinition.MAX_VALUES).tree(value);
    }
}
