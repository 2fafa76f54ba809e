package tfm.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a frame from plain JSON, token by token. Fields of the producer's own are skipped. */
final class JsonFrameReader {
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

    private final int mostValues;
    private @Nullable String stream;
    private @Nullable String series;
    private @Nullable String time;
    private float @Nullable [] values;
    private @Nullable List<String> ids;
    private boolean backfill;

    private JsonFrameReader(int mostValues) {
        this.mostValues = mostValues;
    }

    static IncomingFrame read(byte[] bytes, int mostValues) {
        JsonFrameReader reader = new JsonFrameReader(mostValues);
        try (JsonParser json = JSON.createParser(bytes)) {
            if (!startsObject(json)) {
                throw malformed("the value is neither a JSON object nor Avro with a single-object header");
            }
            return reader.frame(json);
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : e.getMessage();
            throw malformed("the value is not valid JSON: " + cause).inStream(reader.stream);
        } catch (BadRecordException e) {
            throw e.inStream(reader.stream);
        }
    }

    private static boolean startsObject(JsonParser json) {
        try {
            return json.nextToken() == JsonToken.START_OBJECT;
        } catch (IOException e) {
            return false;
        }
    }

    private IncomingFrame frame(JsonParser json) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String field = json.currentName();
            if (json.nextToken() != JsonToken.VALUE_NULL) {
                field(json, field);
            }
        }
        if (json.nextToken() != null) {
            throw malformed("more JSON follows the frame; send one frame in each record");
        }
        if (stream == null || values == null) {
            throw malformed("the field '" + (stream == null ? "stream" : "values") + "' is required");
        }
        return new IncomingFrame(
                stream, series == null ? IncomingFrame.DEFAULT_SERIES : series, time, values, ids, backfill);
    }

    private void field(JsonParser json, String field) throws IOException {
        switch (field) {
            case "stream" -> stream = text(json, field);
            case "series" -> series = text(json, field);
            case "time" -> time = json.hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? wholeMillis(json) : text(json, field);
            case "values" -> values = values(json);
            case "backfill" -> {
                if (!json.currentToken().isBoolean()) {
                    throw malformed("'backfill' must be true or false");
                }
                backfill = json.getBooleanValue();
            }
            default -> json.skipChildren();
        }
    }

    /** Python's {@code time.time() * 1000} has a fraction. */
    private static String wholeMillis(JsonParser json) throws IOException {
        return json.isNaN() ? json.getText() : Long.toString(Math.round(json.getDoubleValue()));
    }

    private static String text(JsonParser json, String field) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            throw malformed("'" + field + "' must be a string or a whole number");
        }
        return json.getText();
    }

    private float[] values(JsonParser json) throws IOException {
        if (!json.currentToken().isStructStart()) {
            throw malformed("'values' must be an array, or an object by element id");
        }
        ids = json.hasToken(JsonToken.START_OBJECT) ? new ArrayList<>() : null;
        float[] read = new float[256];
        int count = 0;
        while (!json.nextToken().isStructEnd()) {
            if (ids != null) {
                ids.add(json.currentName());
                json.nextToken();
            }
            if (count == mostValues) {
                throw new BadRecordException(Reason.TOO_LARGE, "'values' has more than the limit of " + mostValues);
            }
            if (!json.currentToken().isNumeric() && !json.hasToken(JsonToken.VALUE_NULL)) {
                throw malformed(
                        "'values[" + (ids == null ? count : ids.get(count)) + "]' must be a plain number or null");
            }
            read = count < read.length ? read : Arrays.copyOf(read, 2 * count);
            read[count++] = json.hasToken(JsonToken.VALUE_NULL) ? Float.NaN : json.getFloatValue();
        }
        return Arrays.copyOf(read, count);
    }

    private static BadRecordException malformed(String message) {
        return new BadRecordException(Reason.MALFORMED, message);
    }
}
