package tfm.core.definition;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tfm.core.InputException;

/** A YAML document whose scalars stay text, and that knows the line of each dotted key. */
final class SettingsTree {
    private static final int MAX_NESTING = 32;
    private static final YAMLFactory YAML = new YAMLFactory();
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final Map<String, String> places = new HashMap<>();
    private final JsonNode root;

    private SettingsTree(JsonParser parser) throws IOException {
        root = parser.nextToken() == null ? NODES.nullNode() : read(parser, "", 0);
        if (parser.nextToken() != null) {
            throw new InputException(line(parser) + ": a second document starts here, but a file defines one stream");
        }
    }

    static SettingsTree parse(String text) {
        try (JsonParser parser = YAML.createParser(text)) {
            return new SettingsTree(parser);
        } catch (IOException e) {
            if (e.getCause() instanceof org.yaml.snakeyaml.error.MarkedYAMLException yaml) {
                int line = yaml.getProblemMark().getLine() + 1;
                throw new InputException("line " + line + ": not valid YAML: " + yaml.getProblem(), e);
            }
            throw new InputException(
                    "not valid YAML: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    static String join(String path, String key) {
        return path.isEmpty() || key.isEmpty() ? path + key : path + "." + key;
    }

    JsonNode root() {
        return root;
    }

    /** Sets a dotted key to a YAML value, and makes the sections on the way to it. */
    void set(String key, String value) {
        JsonNode section = root;
        List<String> names = List.of(key.split("\\.", -1));
        for (int i = 0; i < names.size(); i++) {
            if (!(section instanceof ObjectNode keys)) {
                throw new InputException("cannot set " + key + ": it is not inside a section");
            }
            String name = names.get(i);
            if (i == names.size() - 1 || !keys.hasNonNull(name)) {
                keys.set(name, i == names.size() - 1 ? parse(value).root : NODES.objectNode());
                places.put(String.join(".", names.subList(0, i + 1)), "--set " + key);
            }
            section = keys.get(name);
        }
    }

    /** An error at the line of a key, or of the nearest section around it that was written. */
    InputException error(String path, String message) {
        String key = path;
        while (!key.isEmpty() && !places.containsKey(key)) {
            key = key.substring(0, Math.max(0, key.lastIndexOf('.')));
        }
        return new InputException(places.containsKey(key) ? places.get(key) + ": " + message : message);
    }

    private JsonNode read(JsonParser parser, String path, int depth) throws IOException {
        if (depth > MAX_NESTING) {
            throw new InputException(line(parser) + ": nested deeper than the limit of " + MAX_NESTING);
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            ArrayNode list = NODES.arrayNode();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                list.add(read(parser, path, depth + 1));
            }
            return list;
        }
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            ObjectNode section = NODES.objectNode();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String name = parser.currentName();
                String key = join(path, name);
                if (section.has(name)) {
                    throw new InputException(line(parser) + ": key '" + key + "' repeats " + places.get(key));
                }
                places.put(key, line(parser));
                parser.nextToken();
                section.set(name, read(parser, key, depth + 1));
            }
            return section;
        }
        boolean absent =
                parser.hasToken(JsonToken.VALUE_NULL) || parser.getText().isEmpty();
        return absent ? NODES.nullNode() : NODES.textNode(parser.getText());
    }

    private static String line(JsonParser parser) {
        return "line " + parser.currentTokenLocation().getLineNr();
    }
}
