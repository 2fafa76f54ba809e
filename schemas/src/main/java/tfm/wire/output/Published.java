package tfm.wire.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Confluent;
import tfm.wire.codec.SingleObject;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.input.Inputs;

/**
 * Reads back what the stream-app has published, in whichever output format.
 *
 * @param registry without one, a record with Confluent framing is taken to have today's schema
 */
public record Published(@Nullable WriterSchemas registry) {
    public static final Published WITHOUT_REGISTRY = new Published(null);

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    /** Empty if the value is not of this type. */
    public <R extends SpecificRecord> Optional<R> read(byte @Nullable [] value, Class<R> type) {
        try {
            if (value == null || SingleObject.recognizes(value)) {
                return Optional.of(SingleObject.decode(value, type));
            }
            Schema schema = SpecificData.getForClass(type).getSchema(type);
            if (Confluent.schemaId(value).isEmpty()) {
                return Optional.of(type.cast(datum(schema, JSON.readTree(value))));
            }
            return registry == null
                    ? Optional.of(type.cast(SingleObject.decodeAs(schema, value, Confluent.HEADER)))
                    : Confluent.decode(value, registry).filter(type::isInstance).map(type::cast);
        } catch (IOException | BadRecordException | DateTimeException e) {
            return Optional.empty();
        }
    }

    /** A record of any of our topics as plain JSON. Empty if it is neither Avro of a known schema nor a JSON object. */
    public Optional<JsonNode> json(byte @Nullable [] value, int mostValues) {
        try {
            return value == null
                    ? Optional.empty()
                    : Optional.of(tree(value, mostValues)).filter(JsonNode::isObject);
        } catch (IOException | BadRecordException e) {
            return Optional.empty();
        }
    }

    private JsonNode tree(byte[] value, int mostValues) throws IOException {
        if (Confluent.schemaId(value).isEmpty()) {
            return JSON.readTree(SingleObject.recognizes(value) ? PlainJson.encode(SingleObject.decode(value)) : value);
        }
        WriterSchemas schemas = Objects.requireNonNullElse(registry, WriterSchemas.NONE);
        Optional<SpecificRecord> ours = Confluent.decode(value, schemas);
        return ours.isPresent()
                ? JSON.readTree(PlainJson.encode(ours.get()))
                : new Inputs(schemas, mostValues).tree(value);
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
