package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/**
 * Reads an input record from plain JSON, token by token. Fields of the producer's own are skipped.
 *
 * @param <R> the record
 */
abstract class JsonRecordReader<R> {
    private @Nullable String stream;

    /** Opens a record's tokens. */
    interface Tokens {
        JsonParser open() throws IOException;
    }

    /** Reads a field other than {@code stream}, whose value is not null, or skips it. */
    abstract void field(JsonParser json, String field) throws IOException;

    /** A null field counts as absent, unless a reader cares. */
    void nullField(String field) {}

    /** Called after the last field. */
    abstract R record(String streamName);

    final R read(Tokens tokens) {
        try (JsonParser json = tokens.open()) {
            if (!start(json).equals(Optional.of(JsonToken.START_OBJECT))) {
                throw malformed(
                        "the value is neither a JSON object nor Avro with a single-object header or Confluent framing");
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String field = json.currentName();
                if (json.nextToken() == JsonToken.VALUE_NULL) {
                    nullField(field);
                } else if (field.equals("stream")) {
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
            throw invalid(e).inStream(stream);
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

    static BadRecordException invalid(IOException e) {
        return malformed("the value is not valid JSON: "
                + (e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : e.getMessage()));
    }

    /** The first token, or empty if this is no JSON at all. */
    static Optional<JsonToken> start(JsonParser json) {
        try {
            return Optional.ofNullable(json.nextToken());
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
