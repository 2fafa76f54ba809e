package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.avro.Covariates;

/**
 * Numbers that are known ahead, as they were sent.
 *
 * @param series null for all of the stream's
 * @param time text for {@link Times}
 * @param values by name; NaN is unknown
 */
public record IncomingCovariates(String stream, @Nullable String series, String time, Map<String, Float> values) {

    public IncomingCovariates {
        JsonSeriesReader.checkNames(stream, Objects.requireNonNullElse(series, Incoming.DEFAULT_SERIES));
        if (values.isEmpty()) {
            throw JsonRecordReader.malformed("'values' names no covariate").inStream(stream);
        }
    }

    static IncomingCovariates of(Covariates avro) {
        return new IncomingCovariates(
                avro.getStream(), avro.getSeries(), Long.toString(avro.getTime().toEpochMilli()), avro.getValues());
    }

    /** The fields of covariates. */
    static final class Json extends JsonSeriesReader<IncomingCovariates> {
        private final int mostValues;
        private @Nullable Map<String, Float> values;
        private boolean hasSeries;

        Json(int mostValues) {
            this.mostValues = mostValues;
        }

        @Override
        void field(JsonParser json, String field) throws IOException {
            hasSeries |= field.equals("series");
            if (!field.equals("values")) {
                super.field(json, field);
                return;
            }
            if (!json.hasToken(JsonToken.START_OBJECT)) {
                throw malformed("'values' must be an object by name, such as {\"rain\": 0.5}");
            }
            Values read = Values.read(json, field, mostValues);
            List<String> names = Objects.requireNonNull(read.ids());
            values = new LinkedHashMap<>();
            for (int i = 0; i < names.size(); i++) {
                if (values.put(names.get(i), read.numbers()[i]) != null) {
                    throw malformed("'values[" + names.get(i) + "]' must be one number; send a record for each time");
                }
            }
        }

        @Override
        IncomingCovariates record(String stream) {
            return new IncomingCovariates(
                    stream, hasSeries ? series : null, required(time, "time"), required(values, "values"));
        }
    }
}
