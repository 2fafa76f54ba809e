package tfm.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input record from plain JSON, token by token. Fields of the producer's own are skipped.
 *
 * @param <R> the record
 */
abstract class JsonRecordReader<R> {
    private static final int MAX_NESTING = 32;

    /** Python's json module writes NaN and Infinity bare. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
            .build();

    private @Nullable String stream;

    /** Reads a field other than {@code stream}, whose value is not null, or skips it. */
    abstract void field(JsonParser json, String field) throws IOException;

    /** Called after the last field. */
    abstract R record(String streamName);

    /** Refuses what is empty or has Confluent framing, and says whether the rest is Avro. */
    static boolean isAvro(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length == 0) {
            throw new BadRecordException(Reason.EMPTY, bytes == null ? "the value is null" : "the value is empty");
        }
        if (bytes[0] == 0 && bytes.length > Integer.BYTES) {
            throw new BadRecordException(
                    Reason.UNKNOWN_SCHEMA,
                    "the value has Confluent framing with the schema id "
                            + ByteBuffer.wrap(bytes).getInt(1)
                            + ", but no registry is configured; send JSON or single-object Avro");
        }
        return SingleObject.recognizes(bytes);
    }

    final R read(byte @Nullable [] bytes) {
        try (JsonParser json = JSON.createParser(bytes)) {
            if (!startsObject(json)) {
                throw malformed("the value is neither a JSON object nor Avro with a single-object header");
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String field = json.currentName();
                if (json.nextToken() == JsonToken.VALUE_NULL) {
                    continue;
                }
                if (field.equals("stream")) {
                    stream = text(json, field);
                } else {
                    field(json, field);
                }
            }
            if (json.nextToken() != null) {
                throw malformed("more JSON follows the object; send one in each record");
            }
            return record(required(stream, "stream"));
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : e.getMessage();
            throw malformed("the value is not valid JSON: " + cause).inStream(stream);
        } catch (BadRecordException e) {
            throw e.inStream(stream);
        }
    }

    static String text(JsonParser json, String field) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            throw malformed("'" + field + "' must be a string or a whole number");
        }
        return json.getText();
    }

    static <T> T required(@Nullable T value, String field) {
        if (value == null) {
            throw malformed("the field '" + field + "' is required");
        }
        return value;
    }

    static BadRecordException malformed(String message) {
        return new BadRecordException(Reason.MALFORMED, message);
    }

    private static boolean startsObject(JsonParser json) {
        try {
            return json.nextToken() == JsonToken.START_OBJECT;
        } catch (IOException e) {
            return false;
        }
    }
}
