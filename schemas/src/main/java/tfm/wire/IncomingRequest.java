package tfm.wire;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tfm.avro.Request;

/** Reads a request for samples in either encoding, and checks all that can be checked without its stream. */
public final class IncomingRequest {
    /** Seeds stay below this, so that they fit a JSON number. */
    private static final long SEED_LIMIT = 1L << 53;

    /** Room for a series' name and a time. */
    private static final int LONGEST_ID = IncomingFrame.LONGEST_NAME + 64;

    private IncomingRequest() {}

    /** A rejection names the request wherever its id could be read. */
    public static Request decode(byte @Nullable [] bytes, int mostValues, int mostSamples) {
        Json json = new Json();
        Request request;
        try {
            request = JsonRecordReader.isAvro(bytes)
                    ? SingleObject.decode(bytes, Request.class, mostValues)
                    : json.read(bytes);
        } catch (BadRecordException e) {
            throw e.inRequest(json.id);
        }
        try {
            check(request, mostSamples);
        } catch (BadRecordException e) {
            throw e.inStream(request.getStream()).inRequest(request.getId());
        }
        return request;
    }

    private static void check(Request request, int mostSamples) {
        if (request.getId().isEmpty() || request.getId().length() > LONGEST_ID) {
            throw JsonRecordReader.malformed("'id' takes 1 to " + LONGEST_ID + " characters");
        }
        if (request.getCount() < 1) {
            throw JsonRecordReader.malformed("'count' must be at least 1");
        }
        if (request.getCount() > mostSamples) {
            throw new BadRecordException(
                    Reason.TOO_LARGE, "'count' is more than the limit of " + mostSamples + " samples in a request");
        }
        if (request.getSeed() != null && (request.getSeed() < 0 || request.getSeed() >= SEED_LIMIT)) {
            throw JsonRecordReader.malformed("'seed' must be from 0 to below 2^53");
        }
        if (request.getObserved() != null) {
            throw JsonRecordReader.malformed("this version does not support 'observed'");
        }
    }

    /** Judges the numbers only at the end, when the id is known wherever it stands. */
    private static final class Json extends JsonRecordReader<Request> {
        private final Map<String, String> numbers = new HashMap<>();
        private @Nullable String id;
        private boolean observed;

        @Override
        void field(JsonParser json, String field) throws IOException {
            if (field.equals("id")) {
                id = text(json, field);
            } else if (field.equals("count") || field.equals("seed")) {
                numbers.put(field, json.currentToken().isNumeric() ? json.getText() : "");
            }
            observed |= field.equals("observed");
            json.skipChildren();
        }

        @Override
        Request record(String stream) {
            long count = Math.max(0, Math.min(Integer.MAX_VALUE, required(whole("count"), "count")));
            return new Request(stream, required(id, "id"), (int) count, whole("seed"), observed ? List.of() : null);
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
