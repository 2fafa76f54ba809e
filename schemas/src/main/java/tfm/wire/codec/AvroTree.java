package tfm.wire.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads a datum of a user's schema as plain JSON, so that its fields are found by name. Avro's own resolution would
 * refuse doubles for our floats, and would take a time in microseconds for one in milliseconds.
 */
public final class AvroTree {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** Of a decimal, whose conversion takes time quadratic in its length. */
    private static final int LONGEST_NUMBER = 64;

    private final BinaryDecoder in;
    private final long mostItems;
    private final int mostDepth;
    private long items;

    public AvroTree(byte[] bytes, int from, long mostItems, int mostDepth) {
        in = DecoderFactory.get().binaryDecoder(bytes, from, bytes.length - from, null);
        this.mostItems = mostItems;
        this.mostDepth = mostDepth;
    }

    public JsonNode read(Schema schema) {
        return LengthCheck.guard(schema, () -> {
            JsonNode tree = value(schema, 0);
            LengthCheck.checkEnd(in);
            return tree;
        });
    }

    private JsonNode value(Schema schema, int depth) throws IOException {
        if (depth > mostDepth) {
            throw new IOException("it is nested deeper than the limit of " + mostDepth);
        }
        checkRoom(1);
        items++;
        return switch (schema.getType()) {
            case RECORD -> {
                ObjectNode record = NODES.objectNode();
                for (Schema.Field field : schema.getFields()) {
                    record.set(field.name(), value(field.schema(), depth + 1));
                }
                yield record;
            }
            case ARRAY, MAP -> collection(schema, depth);
            case UNION -> value(schema.getTypes().get(in.readIndex()), depth);
            case ENUM -> NODES.textNode(schema.getEnumSymbols().get(in.readEnum()));
            case STRING, BYTES -> text(schema, bytes(in.readLong()));
            case FIXED -> text(schema, bytes(schema.getFixedSize()));
            case INT -> whole(schema, in.readInt());
            case LONG -> whole(schema, in.readLong());
            case FLOAT -> NODES.numberNode(in.readFloat());
            case DOUBLE -> NODES.numberNode(in.readDouble());
            case BOOLEAN -> NODES.booleanNode(in.readBoolean());
            case NULL -> NODES.nullNode();
        };
    }

    private JsonNode collection(Schema schema, int depth) throws IOException {
        ArrayNode array = NODES.arrayNode();
        ObjectNode map = NODES.objectNode();
        boolean keyed = schema.getType() == Schema.Type.MAP;
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            checkRoom(count);
            for (long i = 0; i < count; i++) {
                if (keyed) {
                    map.set(new String(bytes(in.readLong()), UTF_8), value(schema.getValueType(), depth + 1));
                } else {
                    array.add(value(schema.getElementType(), depth + 1));
                }
            }
        }
        return keyed ? map : array;
    }

    private void checkRoom(long more) {
        if (more > mostItems - items) {
            throw new BadRecordException(
                    Reason.TOO_LARGE, "the record claims more than the limit of " + mostItems + " items");
        }
    }

    private byte[] bytes(long length) throws IOException {
        byte[] bytes = new byte[LengthCheck.available(in, length)];
        in.readFixed(bytes);
        return bytes;
    }

    private static JsonNode text(Schema schema, byte[] bytes) {
        return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
                        && bytes.length > 0
                        && bytes.length <= LONGEST_NUMBER
                ? NODES.numberNode(new BigDecimal(new BigInteger(bytes), decimal.getScale()))
                : NODES.textNode(new String(bytes, UTF_8));
    }

    /** A time becomes ISO 8601, without an offset if it is local. */
    private static JsonNode whole(Schema schema, long number) {
        String type =
                schema.getLogicalType() == null ? "" : schema.getLogicalType().getName();
        if (type.equals("date")) {
            return NODES.textNode(LocalDate.ofEpochDay(number).toString());
        }
        if (!type.contains("timestamp-")) {
            return NODES.numberNode(number);
        }
        ChronoUnit unit =
                ChronoUnit.valueOf(type.substring(type.lastIndexOf('-') + 1).toUpperCase(Locale.ROOT));
        Instant time = Instant.EPOCH.plus(number, unit);
        return NODES.textNode(
                type.startsWith("local")
                        ? LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString()
                        : time.toString());
    }
}
