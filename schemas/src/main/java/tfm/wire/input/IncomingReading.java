package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.avro.Reading;

/**
 * One value of one element, as it was sent.
 *
 * @param value NaN if the sensor says that it has none
 */
public record IncomingReading(
        String stream, String series, @Nullable String time, String element, int channel, float value, boolean backfill)
        implements Incoming {
    public IncomingReading {
        JsonSeriesReader.checkNames(stream, series);
    }

    static IncomingReading of(Reading avro) {
        return new IncomingReading(
                avro.getStream(),
                Objects.requireNonNullElse(avro.getSeries(), DEFAULT_SERIES),
                Times.text(avro.getTime()),
                avro.getElement(),
                Objects.requireNonNullElse(avro.getChannel(), 0),
                avro.getValue(),
                Objects.requireNonNullElse(avro.getBackfill(), false));
    }

    /** The fields of a reading. Its value may be null, but not absent, so that a misspelled name is noticed. */
    static final class Json extends JsonSeriesReader<IncomingReading> {
        private @Nullable String element;
        private @Nullable Float value;
        private int channel;

        @Override
        void field(JsonParser json, String field) throws IOException {
            switch (field) {
                case "element" -> element = text(json, field);
                case "value" -> {
                    if (!json.currentToken().isNumeric()) {
                        throw malformed("'value' must be a plain number or null");
                    }
                    value = json.getFloatValue();
                }
                case "channel" -> {
                    if (!json.hasToken(JsonToken.VALUE_NUMBER_INT)
                            || !json.getText().matches("\\d{1,9}")) {
                        throw malformed("'channel' must be a whole number from 0");
                    }
                    channel = json.getIntValue();
                }
                default -> super.field(json, field);
            }
        }

        @Override
        void nullField(String field) {
            if (field.equals("value")) {
                value = Float.NaN;
            }
        }

        @Override
        IncomingReading record(String stream) {
            return new IncomingReading(
                    stream, series, time, required(element, "element"), channel, required(value, "value"), backfill);
        }
    }
}
