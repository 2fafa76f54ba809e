package tfm.wire.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tfm.avro.Covariates;
import tfm.avro.Frame;
import tfm.avro.Reading;
import tfm.avro.Request;
import tfm.wire.codec.AvroTree;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SchemaId;
import tfm.wire.codec.SingleObject;
import tfm.wire.codec.WriterSchemas;

/**
 * Decodes what producers send. Each value's encoding is recognized by its first bytes: single-object Avro, Confluent
 * framing, or else JSON. Throws {@link BadRecordException} for a value that cannot be used.
 *
 * @param mostValues in a frame
 * @param envelope of the record that is decoded
 */
public record Inputs(WriterSchemas schemas, int mostValues, Envelope envelope) {
    private static final int MAX_NESTING = 32;

    /** A tree takes tens of bytes for each token, so a record of 16 MB could otherwise fill a heap. */
    private static final int TOKENS_FOR_EACH_VALUE = 8;

    /** Python's json module writes NaN and Infinity bare. */
    private static final JsonMapper JSON = new JsonMapper(JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
            .build());

    /** For values alone. */
    public Inputs(WriterSchemas schemas, int mostValues) {
        this(schemas, mostValues, Envelope.NONE);
    }

    /** For one record. Without a registry its header is ignored, since JSON needs no schema. */
    public Inputs in(Envelope own) {
        return WriterSchemas.NONE.equals(schemas) ? this : new Inputs(schemas, mostValues, own);
    }

    public IncomingFrame frame(byte @Nullable [] value) {
        return decode(value, Frame.class, IncomingFrame::of, new IncomingFrame.Json(mostValues));
    }

    public IncomingReading reading(byte @Nullable [] value) {
        return decode(value, Reading.class, IncomingReading::of, new IncomingReading.Json());
    }

    public IncomingCovariates covariates(byte @Nullable [] value) {
        return decode(value, Covariates.class, IncomingCovariates::of, new IncomingCovariates.Json(mostValues));
    }

    /** A rejection names the request wherever its id could be read. */
    public IncomingRequest request(byte @Nullable [] value, int mostSamples) {
        IncomingRequest.Json json = new IncomingRequest.Json(mostValues);
        IncomingRequest request;
        try {
            request = decode(value, Request.class, IncomingRequest::of, json);
        } catch (BadRecordException e) {
            throw e.inRequest(json.id);
        }
        try {
            request.check(mostSamples);
        } catch (BadRecordException e) {
            throw e.inStream(request.stream()).inRequest(request.id());
        }
        return request;
    }

    /** Any object of JSON or with Confluent framing, as plain JSON. */
    public JsonNode tree(byte @Nullable [] value) {
        try {
            return tree(value, JsonToken.START_OBJECT::equals, "a JSON object");
        } catch (IOException e) {
            throw JsonRecordReader.invalid(e);
        }
    }

    /** A record of the user's own shape, which may also be an array or a bare value. */
    public JsonNode foreign(byte @Nullable [] value) {
        try {
            return tree(value, token -> true, "JSON");
        } catch (IOException e) {
            // The parser's message would quote the record.
            throw JsonRecordReader.malformed("the value is not valid JSON");
        }
    }

    private JsonNode tree(byte @Nullable [] value, Predicate<JsonToken> mayStart, String expected) throws IOException {
        byte[] bytes = present(value);
        try (JsonParser count = tokens(bytes)) {
            if (JsonRecordReader.start(count).filter(mayStart).isEmpty()) {
                throw JsonRecordReader.malformed(
                        "the value is neither " + expected + " nor Avro with Confluent framing");
            }
            for (long seen = 0; count.nextToken() != null; seen++) {
                if (seen > mostItems()) {
                    throw new BadRecordException(
                            Reason.TOO_LARGE,
                            "the record has more than the limit of " + mostItems() + " names and values");
                }
            }
            try (JsonParser json = tokens(bytes)) {
                return JSON.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                        .readTree(json);
            }
        }
    }

    private <A, R> R decode(byte @Nullable [] value, Class<A> type, Function<A, R> ofAvro, JsonRecordReader<R> json) {
        byte[] bytes = present(value);
        return envelope.stated() == null && SingleObject.recognizes(bytes)
                ? ofAvro.apply(SingleObject.decode(bytes, type, mostValues))
                : json.read(() -> tokens(bytes));
    }

    private JsonParser tokens(byte[] bytes) throws IOException {
        Optional<SchemaId> id = envelope.schemaId(bytes);
        if (id.isEmpty()) {
            return JSON.createParser(bytes);
        }
        Optional<Schema> avro = schemas.find(id.get());
        return avro.isPresent()
                ? new AvroTree(bytes, envelope.start(), mostItems(), MAX_NESTING)
                        .read(avro.get())
                        .traverse()
                : JSON.createParser(bytes, envelope.start(), bytes.length - envelope.start());
    }

    private long mostItems() {
        return (long) TOKENS_FOR_EACH_VALUE * Math.max(mostValues, 1000);
    }

    private static byte[] present(byte @Nullable [] value) {
        if (value == null || value.length == 0) {
            throw new BadRecordException(Reason.EMPTY, value == null ? "the value is null" : "the value is empty");
        }
        return value;
    }
}
