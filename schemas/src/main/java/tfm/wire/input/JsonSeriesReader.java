package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The fields that frames and readings share.
 *
 * @param <R> the record
 */
abstract class JsonSeriesReader<R> extends JsonRecordReader<R> {
    String series = Incoming.DEFAULT_SERIES;

    @Nullable
    String time;

    boolean backfill;

    static void checkNames(String stream, String series) {
        if (stream.length() > Incoming.LONGEST_NAME || series.isEmpty() || series.length() > Incoming.LONGEST_NAME) {
            throw malformed("'stream' and 'series' take 1 to " + Incoming.LONGEST_NAME + " characters")
                    .inStream(stream);
        }
    }

    @Override
    void field(JsonParser json, String field) throws IOException {
        switch (field) {
            case "series" -> series = text(json, field);
            case "time" -> time = json.hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? wholeMillis(json) : text(json, field);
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
}
