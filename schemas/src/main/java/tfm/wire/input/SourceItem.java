package tfm.wire.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/**
 * One frame or reading in a user's own record. What is wrong with it is said with the user's paths and values.
 *
 * @param item the record itself, or a part of its batch; a field that it lacks is looked for in the record
 * @param key of the Kafka record
 */
public record SourceItem(
        SourceMapping mapping,
        JsonNode record,
        JsonNode item,
        @Nullable String key) {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?\\d{1,3})?");
    private static final Pattern MISSING = Pattern.compile("(?i)|na|#?n/a|nan|null|none");
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]+={1,2}");
    private static final int SHOWN = 60;

    /** The years 2001 to 2286 have so many digits in each unit. */
    private static final Map<Integer, EpochUnit> UNITS_BY_DIGITS = Map.of(
            10, new EpochUnit("seconds", "s", Duration.ofSeconds(1)),
            13, new EpochUnit("milliseconds", "ms", Duration.ofMillis(1)),
            16, new EpochUnit("microseconds", "us", Duration.ofNanos(1000)),
            19, new EpochUnit("nanoseconds", "ns", Duration.ofNanos(1)));

    private record EpochUnit(String name, String key, Duration duration) {}

    /** In our shape. Of a flat row, only the fields that are elements count as values. */
    public Incoming read(Predicate<String> isElement, int mostValues) {
        ObjectNode ours = JsonNodeFactory.instance.objectNode().put("stream", mapping.stream());
        for (String field : mapping.paths().keySet()) {
            switch (field) {
                case "time" -> ours.set(field, time());
                case "series", "element" -> ours.put(field, name(field));
                case "channel" -> ours.put(field, channel());
                case "value" -> ours.set(field, number(path(field), require(field)));
                case "values" -> ours.set(field, values(isElement));
                default -> {}
            }
        }
        JsonRecordReader<? extends Incoming> reader =
                ours.has("values") ? new IncomingFrame.Json(mostValues) : new IncomingReading.Json();
        return reader.read(ours::traverse);
    }

    /** Puts the user's field in front of what a later check found wrong with it. */
    public BadRecordException blame(BadRecordException cause) {
        Stream<String> fields = switch (cause.reason()) {
            case BAD_TIME, FUTURE_TIME -> Stream.of("time");
            case UNKNOWN_ELEMENTS -> Stream.of("element", "values");
            case WRONG_LENGTH -> Stream.of("channel", "values");
            default -> Stream.empty();
        };
        return fields.filter(mapping.paths()::containsKey)
                .findFirst()
                .map(field -> new BadRecordException(
                        cause.reason(), quote(path(field), require(field)) + ": " + cause.getMessage()))
                .orElse(cause);
    }

    private JsonNode time() {
        JsonNode value = require("time");
        if (!NUMBER.matcher(value.asText()).matches()) {
            return JsonNodeFactory.instance.textNode(name("time"));
        }
        BigDecimal number = new BigDecimal(value.asText());
        EpochUnit likely = UNITS_BY_DIGITS.get(number.precision() - number.scale());
        if (likely != null && !likely.duration.equals(mapping.timeUnit())) {
            throw new BadRecordException(
                    Reason.BAD_TIME,
                    "'%s' is %s, which looks like %s; if it is, set source.timeUnit to %s"
                            .formatted(path("time"), number.toPlainString(), likely.name, likely.key));
        }
        return JsonNodeFactory.instance.numberNode(
                number.multiply(BigDecimal.valueOf(mapping.timeUnit().toNanos(), 6))
                        .toBigInteger());
    }

    private String name(String field) {
        JsonNode value = require(field);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw wrong(path(field), value, "a string or a whole number");
        } else if (field.equals("series")
                && (value.asText().isEmpty() || value.asText().length() > Incoming.LONGEST_NAME)) {
            throw wrong(path(field), value, "1 to " + Incoming.LONGEST_NAME + " characters");
        }
        return value.asText();
    }

    private int channel() {
        JsonNode value = require("channel");
        if (!value.asText().matches("\\d{1,9}")) {
            throw wrong(path("channel"), value, "a whole number from 0");
        }
        return Integer.parseInt(value.asText());
    }

    private JsonNode values(Predicate<String> isElement) {
        JsonNode sent = require("values");
        String path = path("values");
        if (sent.isArray()) {
            return numbers(path, sent);
        } else if (!sent.isObject()) {
            throw wrong(path, sent, "an array, or an object by element id");
        }
        boolean flat = path.equals(".");
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        sent.forEachEntry((id, value) -> {
            String place = flat ? id : path + "." + id;
            if (isElement.test(id)) {
                values.set(id, value.isArray() ? numbers(place, value) : number(place, value));
            } else if (!flat) {
                values.putNull(id);
            }
        });
        return values;
    }

    private static JsonNode numbers(String path, JsonNode array) {
        ArrayNode numbers = JsonNodeFactory.instance.arrayNode(array.size());
        array.forEach(value -> numbers.add(value.isNumber() ? value : number(path + "." + numbers.size(), value)));
        return numbers;
    }

    /** Many producers write numbers as text. */
    private static JsonNode number(String path, JsonNode value) {
        if (value.isNumber() || value.isNull()) {
            return value;
        }
        String text = value.asText().strip();
        if (value.isTextual() && NUMBER.matcher(text).matches()) {
            return JsonNodeFactory.instance.numberNode(Float.parseFloat(text));
        } else if (value.isTextual() && MISSING.matcher(text).matches()) {
            return JsonNodeFactory.instance.nullNode();
        }
        throw wrong(
                path,
                value,
                "a number"
                        + (BASE64.matcher(text).matches()
                                ? "; if it is a decimal of Debezium, set decimal.handling.mode=double there"
                                : ""));
    }

    /** Only a value may be null, which says that the sensor has none. */
    private JsonNode require(String field) {
        String path = path(field);
        JsonNode value = SourceMapping.find(item, path);
        if (value.isMissingNode() && path.equals("$key")) {
            if (key == null) {
                throw JsonRecordReader.malformed("source." + field + " is '$key', but the record has no key");
            }
            return JsonNodeFactory.instance.textNode(key);
        }
        value = value.isMissingNode() ? SourceMapping.find(record, path) : value;
        if (value.isMissingNode() || (value.isNull() && !field.equals("value"))) {
            throw JsonRecordReader.malformed(
                    "source.%s is '%s', but the record has no such field; %s".formatted(field, path, nearest(path)));
        }
        return value;
    }

    /** What stands where a path ends. */
    private String nearest(String path) {
        int dot = path.lastIndexOf('.');
        if (dot <= 0) {
            return item.isObject() ? "it has " + SourceMapping.fields(item) : "it is " + kind(item);
        }
        String parent = path.substring(0, dot);
        JsonNode found = SourceMapping.find(item, parent);
        return found.isMissingNode()
                ? nearest(parent)
                : found.isObject()
                        ? "'" + parent + "' has " + SourceMapping.fields(found)
                        : "'" + parent + "' is " + kind(found);
    }

    private String path(String field) {
        return Objects.requireNonNull(mapping.paths().get(field));
    }

    private static BadRecordException wrong(String path, JsonNode value, String expected) {
        return JsonRecordReader.malformed(quote(path, value) + ", but must be " + expected);
    }

    private static String quote(String path, JsonNode value) {
        return (path.equals(".") ? "the record" : "'" + path + "'") + " is "
                + (value.isContainerNode() ? kind(value) : shown(value));
    }

    /** For a value that may hold more than was meant for us. */
    private static String kind(JsonNode value) {
        return value.isObject()
                ? "an object with " + SourceMapping.fields(value)
                : value.isArray() ? "an array of " + value.size() : value.isNull() ? "null" : "a single value";
    }

    private static String shown(JsonNode value) {
        String text = value.toString();
        return text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    }
}
