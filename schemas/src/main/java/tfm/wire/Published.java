package tfm.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads back what the stream-app has published, in whichever output format, without a registry. */
public final class Published {
    private static final JsonMapper JSON = new JsonMapper();

    private Published() {}

    /** Empty if the value is not of this type. */
    public static <R extends SpecificRecord> Optional<R> read(byte @Nullable [] value, Class<R> type) {
        try {
            if (value == null || SingleObject.recognizes(value)) {
                return Optional.of(SingleObject.decode(value, type));
            }
            Schema schema = SpecificData.getForClass(type).getSchema(type);
            return Optional.of(type.cast(
                    Confluent.schemaId(value).isPresent()
                            ? SingleObject.decodeAs(schema, value, Confluent.HEADER)
                            : datum(schema, JSON.readTree(value))));
        } catch (IOException | BadRecordException | DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The reverse of {@link PlainJson}, but for bytes, which stay as their text. Our only unions are of null and one type. */
    private static Object datum(Schema schema, JsonNode json) {
        return switch (schema.getType()) {
            case RECORD -> {
                SpecificRecord record =
                        (SpecificRecord) SpecificData.getForSchema(schema).newRecord(null, schema);
                schema.getFields().stream()
                        .filter(field -> !field.schema().isUnion() || json.hasNonNull(field.name()))
                        .forEach(field -> record.put(field.pos(), datum(field.schema(), json.path(field.name()))));
                yield record;
            }
            case UNION -> datum(schema.getTypes().get(1), json);
            case ARRAY ->
                json.valueStream()
                        .map(item -> datum(schema.getElementType(), item))
                        .toList();
            case LONG -> schema.getLogicalType() == null ? json.asLong() : Instant.parse(json.asText());
            case INT -> json.asInt();
            case FLOAT -> (float) json.asDouble(Double.NaN);
            case DOUBLE -> json.asDouble(Double.NaN);
            case BOOLEAN -> json.asBoolean();
            case BYTES -> ByteBuffer.wrap(json.asText().getBytes(UTF_8));
            default -> json.asText();
        };
    }
}
