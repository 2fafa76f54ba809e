package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a user says of a table, where its reader should not work that out. Every key may be absent. */
public record TableSettings(
        @Setting(help = "`comma`, `semicolon`, `tab`, `pipe` or `space`.") @Nullable
        String separator,

        @Setting(help = "The decimal mark: `point` or `comma`.") @Nullable
        String decimal,

        @Setting(help = "Such as `utf-8` or `shift_jis`.") @Nullable
        String encoding,

        @Setting(help = "How many lines stand before the table.") @Nullable
        Integer skip,

        @Setting(help = "Whether the first row is a header.") @Nullable
        Boolean header,

        @Setting(help = "Columns to leave out, by name or number. `[none]` says that all are meant.") @Nullable
        List<String> ignoreColumns,

        @Setting(help = "With `missing`, a row that ends early lacks only its last values.") @Nullable
        String shortRows,

        @Setting(help = "The column that names each node, point or link, or `none`.") @Nullable
        String idColumn,

        @Setting(help = "The column of the node where an edge starts.") @Nullable
        String fromColumn,

        @Setting(help = "The column of the node where it ends.") @Nullable
        String toColumn,

        @Setting(help = "The column of an edge's weight or length.") @Nullable
        String weightColumn,

        @Setting(help = "The columns of a point's coordinates.") @Nullable
        List<String> coordinateColumns,

        @Setting(help = "For `correlation`, like those below: whether each row is an element, and not a frame.")
        @Nullable
        Boolean transpose,

        @Setting(
                help =
                        "A row of only separators, or a gap in the rows' numbers, is a frame that is `missing`, or one to `skip`.")
        @Nullable
        String emptyRows,

        @Setting(help = "The name or number of the column of times, or those of its parts, as in `year,month,day`.")
        @Nullable
        String timeColumn,

        @Setting(help = "`dmy`, `mdy`, `s`, `ms`, `us`, `ns`, a pattern, or `none` to ignore the times.") @Nullable
        String timeFormat,

        @Setting(help = "The name or number of a long table's column of ids.") @Nullable
        String elementColumn,

        @Setting(help = "An index on an array's last axis, or a long table's column of values.") @Nullable
        String feature) {

    public static final TableSettings NONE = new TableSettings(
            null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null);

    private static final Map<String, Character> SEPARATORS =
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "\\t", '\t', "pipe", '|', "space", ' ');

    public TableSettings {
        check(
                separator == null || separator.length() == 1 || SEPARATORS.containsKey(separator),
                "separator",
                "is '" + separator + "', but must be comma, semicolon, tab, pipe, space or one character");
        check(separator == null || !separator.matches("[\"\\r\\n]"), "separator", "cannot be a quote or a line break");
        check(
                decimal == null || decimal.matches("point|comma|[.,]"),
                "decimal",
                "is '" + decimal + "', but must be point or comma");
        check(
                encoding == null || (encoding.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(encoding)),
                "encoding",
                "is '" + encoding + "', but must be a name such as utf-8 or windows-1252");
        check(
                shortRows == null || shortRows.equals("missing"),
                "shortRows",
                "is '" + shortRows + "', but must be missing");
        check((fromColumn == null) == (toColumn == null), "fromColumn", "and toColumn must be given together");
        SettingException.checkRange("skip", skip, 0, 10_000);
        check(
                emptyRows == null || emptyRows.matches("skip|missing"),
                "emptyRows",
                "is '" + emptyRows + "', but must be skip or missing");
    }

    public Optional<Character> separatorChar() {
        return Optional.ofNullable(separator).map(name -> SEPARATORS.getOrDefault(name, name.charAt(0)));
    }

    /** From keys as a command line has them, with commas between the items of a list. */
    public static TableSettings of(Map<String, String> keys) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        keys.forEach((key, value) -> {
            if (key.endsWith("Columns")) {
                Arrays.stream(value.split(",", -1)).forEach(json.putArray(key)::add);
            } else {
                json.put(key, value);
            }
        });
        return new SettingsReader(SettingsTree.parse(json.toString())).read(TableSettings.class);
    }

    public TableSettings with(String key, String value) {
        Map<String, String> keys = given();
        keys.put(key, value);
        return of(keys);
    }

    /** The keys that are set, in the order of their declaration and as {@link #of} takes them. */
    public Map<String, String> given() {
        Map<String, String> given = new LinkedHashMap<>();
        SettingsWriter.write(this)
                .forEachEntry((key, value) -> given.put(
                        key,
                        value.isArray()
                                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
                                : value.asText()));
        return given;
    }
}
