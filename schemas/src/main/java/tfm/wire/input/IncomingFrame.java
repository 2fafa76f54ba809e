package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.avro.Frame;

/** The values of all elements, as they were sent. */
public record IncomingFrame(
        String stream, String series, @Nullable String time, Values values, boolean backfill) implements Incoming {
    public IncomingFrame {
        JsonSeriesReader.checkNames(stream, series);
    }

    static IncomingFrame of(Frame avro) {
        return new IncomingFrame(
                avro.getStream(),
                Objects.requireNonNullElse(avro.getSeries(), DEFAULT_SERIES),
                Times.text(avro.getTime()),
                Values.of("values", avro.getValues()),
                Objects.requireNonNullElse(avro.getBackfill(), false));
    }

    /** The fields of a frame. */
    static final class Json extends JsonSeriesReader<IncomingFrame> {
        private final int mostValues;
        private @Nullable Values values;

        Json(int mostValues) {
            this.mostValues = mostValues;
        }

        @Override
        void field(JsonParser json, String field) throws IOException {
            if (field.equals("values")) {
                values = Values.read(json, field, mostValues);
            } else {
                super.field(json, field);
            }
        }

        @Override
        IncomingFrame record(String stream) {
            return new IncomingFrame(stream, series, time, required(values, "values"), backfill);
        }
    }
}
