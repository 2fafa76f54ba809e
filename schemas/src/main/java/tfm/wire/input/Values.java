package tfm.wire.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Floats;
import tfm.wire.codec.Reason;

/**
 * A value for each element, as it was sent.
 *
 * @param field its name, for messages
 * @param ids the element of each value, repeated for its channels, or null if the values are in layout order
 */
public record Values(
        String field, float[] numbers, @Nullable List<String> ids) {
    /** From Avro, which has them in layout order. */
    static Values of(String field, List<Float> numbers) {
        return new Values(field, numbers instanceof Floats.View view ? view.values : Floats.array(numbers), null);
    }

    /** From a JSON array, or an object by element id. */
    static Values read(JsonParser json, String field, int most) throws IOException {
        if (!json.currentToken().isStructStart()) {
            throw JsonRecordReader.malformed("'" + field + "' must be an array, or an object by element id");
        }
        boolean byId = json.hasToken(JsonToken.START_OBJECT);
        Buffer read = new Buffer(field, most);
        while (!json.nextToken().isStructEnd()) {
            String id = byId ? json.currentName() : null;
            if (byId && json.nextToken() == JsonToken.START_ARRAY) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    read.add(json, id);
                }
            } else {
                read.add(json, id);
            }
        }
        return new Values(field, Arrays.copyOf(read.floats, read.count), byId ? read.ids : null);
    }

    /** The values so far. */
    private static final class Buffer {
        private final String field;
        private final int most;
        private final List<String> ids = new ArrayList<>();
        private float[] floats = new float[256];
        private int count;

        Buffer(String field, int most) {
            this.field = field;
            this.most = most;
        }

        void add(JsonParser json, @Nullable String id) throws IOException {
            if (count == most) {
                throw new BadRecordException(Reason.TOO_LARGE, "'" + field + "' has more than the limit of " + most);
            }
            if (!json.currentToken().isNumeric() && !json.hasToken(JsonToken.VALUE_NULL)) {
                throw JsonRecordReader.malformed(
                        "'" + field + "[" + (id == null ? count : id) + "]' must be a plain number or null");
            }
            floats = count < floats.length ? floats : Arrays.copyOf(floats, 2 * count);
            floats[count++] = json.hasToken(JsonToken.VALUE_NULL) ? Float.NaN : json.getFloatValue();
            if (id != null) {
                ids.add(id);
            }
        }
    }
}
