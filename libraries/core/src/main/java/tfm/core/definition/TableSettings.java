package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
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

        @Setting(help = "For `correlation`, like those below: whether each row is an element, and not a frame.")
        @Nullable
        Boolean transpose,

        @Setting(help = "A row of only separators is a frame that is `missing`, or one to `skip`.") @Nullable
        String emptyRows,

        @Setting(help = "The name or number of the column of times.") @Nullable
        String timeColumn,

        @Setting(help = "`dmy`, `mdy`, `s`, `ms`, `us`, `ns`, a pattern, or `none` to ignore the times.") @Nullable
        String timeFormat,

        @Setting(help = "The name or number of a long table's column of ids.") @Nullable
        String elementColumn,

        @Setting(help = "An index on an array's last axis, or a long table's column of values.") @Nullable
        String feature) {

    public static final TableSettings NONE =
            new TableSettings(null, null, null, null, null, null, null, null, null, null, null);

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
        SettingException.checkRange("skip", skip, 0, 10_000);
        check(
                emptyRows == null || emptyRows.matches("skip|missing"),
                "emptyRows",
                "is '" + emptyRows + "', but must be skip or missing");
    }

    public Optional<Character> separatorChar() {
        return Optional.ofNullable(separator).map(name -> SEPARATORS.getOrDefault(name, name.charAt(0)));
    }

    /** With one key set, to a value in YAML. */
    public TableSettings with(String key, String value) {
        SettingsTree tree = SettingsTree.parse(SettingsWriter.write(this).toString());
        tree.set(key, value);
        return new SettingsReader(tree).read(TableSettings.class);
    }

    /** The keys that are set, in the order of their declaration. */
    public Map<String, String> given() {
        Map<String, String> given = new LinkedHashMap<>();
        SettingsWriter.write(this)
                .properties()
                .forEach(key -> given.put(key.getKey(), key.getValue().asText()));
        return given;
    }
}
