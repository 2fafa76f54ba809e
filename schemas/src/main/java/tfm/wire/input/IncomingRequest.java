package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tfm.avro.Request;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** A request for samples as it was sent, in any encoding, with all checked that can be without its stream. */
public record IncomingRequest(
        String stream,
        String id,
        int count,
        @Nullable Long seed,
        @Nullable Values observed,
        @Nullable Values level,
        @Nullable Values unit) {
    /** Seeds stay below this, so that they fit a JSON number. */
    private static final long SEED_LIMIT = 1L << 53;

    /** Room for a series' name and a time. */
    private static final int LONGEST_ID = Incoming.LONGEST_NAME + 64;

    static IncomingRequest of(Request avro) {
        return new IncomingRequest(
                avro.getStream(),
                avro.getId(),
                avro.getCount(),
                avro.getSeed(),
                values("observed", avro.getObserved()),
                values("level", avro.getLevel()),
                values("unit", avro.getUnit()));
    }

    private static @Nullable Values values(String field, @Nullable List<Float> numbers) {
        return numbers == null ? null : Values.of(field, numbers);
    }

    void check(int mostSamples) {
        if (id.isEmpty() || id.length() > LONGEST_ID) {
            throw JsonRecordReader.malformed("'id' takes 1 to " + LONGEST_ID + " characters");
        }
        if (count < 1) {
            throw JsonRecordReader.malformed("'count' must be at least 1");
        }
        if (count > mostSamples) {
            throw new BadRecordException(
                    Reason.TOO_LARGE, "'count' is more than the limit of " + mostSamples + " samples in a request");
        }
        if (seed != null && (seed < 0 || seed >= SEED_LIMIT)) {
            throw JsonRecordReader.malformed("'seed' must be from 0 to below 2^53");
        }
    }

    /** Judges the numbers only at the end, when the id is known wherever it stands. */
    static final class Json extends JsonRecordReader<IncomingRequest> {
        private final int mostValues;
        private final Map<String, String> numbers = new HashMap<>();
        private final Map<String, Values> arrays = new HashMap<>();

        @Nullable
        String id;

        Json(int mostValues) {
            this.mostValues = mostValues;
        }

        @Override
        void field(JsonParser json, String field) throws IOException {
            switch (field) {
                case "id" -> id = text(json, field);
                case "count", "seed" -> numbers.put(field, json.currentToken().isNumeric() ? json.getText() : "");
                case "observed", "level", "unit" -> arrays.put(field, Values.read(json, field, mostValues));
                default -> {}
            }
            json.skipChildren();
        }

        @Override
        IncomingRequest record(String stream) {
            long count = Math.max(0, Math.min(Integer.MAX_VALUE, required(whole("count"), "count")));
            return new IncomingRequest(
                    stream,
                    required(id, "id"),
                    (int) count,
                    whole("seed"),
                    arrays.get("observed"),
                    arrays.get("level"),
                    arrays.get("unit"));
        }

        /** Every number that passes the checks is exact as a double. */
        private @Nullable Long whole(String field) {
            String text = numbers.get(field);
            if (text != null && !text.matches("-?\\d+(\\.0+)?")) {
                throw malformed("'" + field + "' must be a whole number");
            }
            return text == null ? null : (long) Double.parseDouble(text);
        }
    }
}
