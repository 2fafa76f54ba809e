package tfm.wire.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/**
 * Where the records of a user's own topic keep what a frame or a reading needs.
 *
 * @param paths for each of our fields that they have, its dotted path
 * @param timeUnit of a time that is a number
 */
public record SourceMapping(String stream, Map<String, String> paths, Duration timeUnit) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,3})?");
    private static final Set<String> NUMERIC = Set.of("time", "value", "channel");

    /** The years 2001 to 2286 have so many digits in each unit. */
    private static final Map<Integer, EpochUnit> UNITS_BY_DIGITS = Map.of(
            10,
            new EpochUnit("seconds", "s", Duration.ofSeconds(1)),
            13,
            new EpochUnit("milliseconds", "ms", Duration.ofMillis(1)),
            16,
            new EpochUnit("microseconds", "us", Duration.ofNanos(1000)),
            19,
            new EpochUnit("nanoseconds", "ns", Duration.ofNanos(1)));

    private record EpochUnit(String name, String key, Duration duration) {}

    /** The same record in our shape. */
    ObjectNode translate(JsonNode record) {
        ObjectNode ours = JsonNodeFactory.instance.objectNode().put("stream", stream);
        paths.forEach((field, path) -> {
            JsonNode value = find(record, path);
            if (value.isMissingNode() || (value.isNull() && !field.equals("value"))) {
                throw JsonRecordReader.malformed("source.%s is '%s', but the record has no such field; it has %s"
                        .formatted(
                                field,
                                path,
                                record.propertyStream()
                                        .filter(own -> !own.getValue().isNull())
                                        .limit(20)
                                        .map(Map.Entry::getKey)
                                        .toList()));
            }
            ours.set(field, NUMERIC.contains(field) ? number(field, value) : value);
        });
        return ours;
    }

    /** Many producers write numbers as text. */
    private JsonNode number(String field, JsonNode value) {
        if (!NUMBER.matcher(value.asText()).matches()) {
            return value;
        }
        BigDecimal number = new BigDecimal(value.asText());
        int digits = number.precision() - number.scale();
        EpochUnit likely = field.equals("time") ? UNITS_BY_DIGITS.get(digits) : null;
        if (likely != null && !likely.duration.equals(timeUnit)) {
            throw new BadRecordException(
                    Reason.BAD_TIME,
                    "'%s' is %s, which looks like %s; if it is, set source.timeUnit to %s"
                            .formatted(paths.get(field), number.toPlainString(), likely.name, likely.key));
        }
        return switch (field) {
            case "time" ->
                JsonNodeFactory.instance.numberNode(number.multiply(BigDecimal.valueOf(timeUnit.toNanos(), 6))
                        .toBigInteger());
            case "channel" -> number.scale() == 0 ? JsonNodeFactory.instance.numberNode(number.toBigInteger()) : value;
            default -> value.isNumber() ? value : JsonNodeFactory.instance.numberNode(number.floatValue());
        };
    }

    /** A name that has dots of its own wins over a path. A number in a path picks an array's item. */
    private static JsonNode find(JsonNode record, String path) {
        return record.has(path)
                ? record.path(path)
                : record.at("/" + path.replace("~", "~0").replace("/", "~1").replace('.', '/'));
    }
}
