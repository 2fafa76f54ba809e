package tfm.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a frame in JSON. */
final class JsonFrameReader extends JsonRecordReader<IncomingFrame> {
    private final int mostValues;
    private String series = IncomingFrame.DEFAULT_SERIES;
    private @Nullable String time;
    private float @Nullable [] values;
    private @Nullable List<String> ids;
    private boolean backfill;

    JsonFrameReader(int mostValues) {
        this.mostValues = mostValues;
    }

    @Override
    void field(JsonParser json, String field) throws IOException {
        switch (field) {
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

    @Override
    IncomingFrame record(String stream) {
        return new IncomingFrame(stream, series, time, required(values, "values"), ids, backfill);
    }

    /** Python's {@code time.time() * 1000} has a fraction. */
    private static String wholeMillis(JsonParser json) throws IOException {
        return json.isNaN() ? json.getText() : Long.toString(Math.round(json.getDoubleValue()));
    }

    private float[] values(JsonParser json) throws IOException {
        if (!json.currentToken().isStructStart()) {
            throw malformed("'values' must be an array, or an object by element id");
        }
        ids = json.hasToken(JsonToken.START_OBJECT) ? new ArrayList<>() : null;
        Buffer read = new Buffer();
        while (!json.nextToken().isStructEnd()) {
            if (ids == null) {
                read.add(json, null);
                continue;
            }
            String id = json.currentName();
            if (json.nextToken() == JsonToken.START_ARRAY) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    read.add(json, id);
                }
            } else {
                read.add(json, id);
            }
        }
        return Arrays.copyOf(read.floats, read.count);
    }

    /** The values so far. */
    private final class Buffer {
        private float[] floats = new float[256];
        private int count;

        void add(JsonParser json, @Nullable String id) throws IOException {
            if (count == mostValues) {
                throw new BadRecordException(Reason.TOO_LARGE, "'values' has more than the limit of " + mostValues);
            }
            if (!json.currentToken().isNumeric() && !json.hasToken(JsonToken.VALUE_NULL)) {
                throw malformed("'values[" + (id == null ? count : id) + "]' must be a plain number or null");
            }
            floats = count < floats.length ? floats : Arrays.copyOf(floats, 2 * count);
            floats[count++] = json.hasToken(JsonToken.VALUE_NULL) ? Float.NaN : json.getFloatValue();
            if (ids != null && id != null) {
                ids.add(id);
            }
        }
    }
}
