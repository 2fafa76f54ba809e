package tfm.wire.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the records of a user's own topic keep what a frame or a reading needs.
 *
 * @param paths for each of our fields that they have, its dotted path
 * @param timeUnit of a time that is a number
 */
public record SourceMapping(String stream, Map<String, String> paths, Duration timeUnit) {
    /** A record's frames or readings: one, or those of a batch. */
    public List<SourceItem> items(JsonNode record, @Nullable String key) {
        String path = paths.get("batch");
        JsonNode batch = path == null ? record : find(record, path);
        if (path != null && !batch.isArray()) {
            throw JsonRecordReader.malformed("source.batch is '%s', but the record has no such array; it has %s"
                    .formatted(path, fields(record)));
        }
        boolean several =
                batch.isArray() && (path != null || batch.valueStream().allMatch(JsonNode::isObject));
        return (several ? batch.valueStream() : Stream.of(record))
                .map(item -> new SourceItem(this, record, item, key))
                .toList();
    }

    /** Whether it reports a deleted row, in the ways of Debezium: with or without Connect's envelope, or flattened. */
    public static boolean isDelete(JsonNode record) {
        JsonNode change = record.has("payload") ? record.path("payload") : record;
        return (change.path("op").asText().matches("[dt]")
                        && change.path("after").isNull())
                || change.path("__deleted").asBoolean();
    }

    /** A name that has dots of its own wins over a path. A number in a path picks an array's item, and a dot alone is the record. */
    static JsonNode find(JsonNode record, String path) {
        if (record.has(path)) {
            return record.path(path);
        }
        return path.equals(".")
                ? record
                : record.at("/" + path.replace("~", "~0").replace("/", "~1").replace('.', '/'));
    }

    /** The names of those that have a value, for a message. */
    static List<String> fields(JsonNode record) {
        return record.propertyStream()
                .filter(own -> !own.getValue().isNull())
                .limit(20)
                .map(Map.Entry::getKey)
                .toList();
    }
}
