package tfm.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The fields of a frame in JSON. */
final class JsonFrameReader extends JsonRecordReader<IncomingFrame> {
    private final int mostValues;
    private String series = IncomingFrame.DEFAULT_SERIES;
    private @Nullable String time;
    private @Nullable Values values;
    private boolean backfill;

    JsonFrameReader(int mostValues) {
        this.mostValues = mostValues;
    }

    @Override
    void field(JsonParser json, String field) throws IOException {
        switch (field) {
            case "series" -> series = text(json, field);
            case "time" -> time = json.hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? wholeMillis(json) : text(json, field);
            case "values" -> values = Values.read(json, field, mostValues);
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
        return new IncomingFrame(stream, series, time, required(values, "values"), backfill);
    }

    /** Python's {@code time.time() * 1000} has a fraction. */
    private static String wholeMillis(JsonParser json) throws IOException {
        return json.isNaN() ? json.getText() : Long.toString(Math.round(json.getDoubleValue()));
    }
}
