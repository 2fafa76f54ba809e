package tfm.io.infer;

import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.TableSettings;
import tfm.io.table.Format;

/** A definition's YAML as it is written, with the reason for each key beside it. */
public final class DefinitionDraft {
    private static final int COMMENT_COLUMN = 28;
    private static final int IDS_WIDTH = 100;

    private final @Nullable Path out;
    private final StringBuilder text = new StringBuilder();
    private final List<String> guesses = new ArrayList<>();

    /** Files are named relative to where the page goes, or in full if that is not known. */
    public DefinitionDraft(@Nullable Path out, Path jsonSchema) {
        this.out = out;
        Optional.of(jsonSchema)
                .filter(Files::exists)
                .ifPresent(schema -> text.append("# yaml-language-server: $schema=")
                        .append(schema.toUri())
                        .append('\n'));
    }

    /** In quotes, unless YAML takes it as the text that it is. */
    public static String scalar(String text) {
        return text.matches("[\\w/.][\\w/.-]*") && !text.matches("(?i)null|true|false|\\.nan|\\.inf")
                ? text
                : TextNode.valueOf(text).toString();
    }

    public void key(String key, String value, String reason) {
        String line = (key + ": " + value).stripTrailing();
        text.append(
                        reason.isEmpty()
                                ? line
                                : line + " ".repeat(Math.max(2, COMMENT_COLUMN - line.length())) + "# " + reason)
                .append('\n');
    }

    /** A key that the files could not settle, which the user is also told of. */
    void guess(String key, String value, String reason) {
        key(key, value, reason);
        guesses.add("check '" + key.strip() + ": " + value + "': " + reason);
    }

    void file(String key, Path file, String reason) {
        if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new InputException(
                    "a definition cannot name a pipe as its " + key.strip() + "; save the table in a file");
        }
        Path whole = file.toAbsolutePath().normalize();
        Path folder = out == null ? null : out.toAbsolutePath().normalize().getParent();
        key(
                key,
                scalar((folder != null && whole.startsWith(folder) ? folder.relativize(whole) : whole).toString()),
                reason);
    }

    /** Nothing if no setting is given. */
    void format(String key, Format format) {
        if (!format.settings().equals(TableSettings.NONE)) {
            key(
                    key,
                    format.settings().given().entrySet().stream()
                            .map(given -> given.getKey() + ": "
                                    + (given.getKey().endsWith("Columns")
                                            ? Arrays.stream(given.getValue().split(",", -1))
                                                    .map(DefinitionDraft::scalar)
                                                    .toList()
                                            : scalar(given.getValue())))
                            .collect(Collectors.joining(", ", "{", "}")),
                    "");
        }
    }

    void list(String key, List<String> items, String reason) {
        key(key, "[", reason);
        StringBuilder line = new StringBuilder("   ");
        for (String item : items) {
            if (line.length() > IDS_WIDTH) {
                text.append(line).append('\n');
                line.setLength(3);
            }
            line.append(' ').append(scalar(item)).append(',');
        }
        text.append(line, 0, line.length() - 1).append("]\n");
    }

    /** From the columns of their table. */
    public void covariates(List<String> columns) {
        Map<String, Boolean> perElement = new LinkedHashMap<>();
        columns.forEach(
                column -> perElement.merge(column.split(":", 2)[0].strip(), column.contains(":"), Boolean::logicalOr));
        key(
                "covariates",
                perElement.entrySet().stream()
                        .map(one -> one.getValue()
                                ? "{name: " + scalar(one.getKey()) + ", perElement: true}"
                                : scalar(one.getKey()))
                        .toList()
                        .toString(),
                "numbers that are known ahead; keep only those that will be");
    }

    public String text() {
        return text.toString();
    }

    public List<String> guesses() {
        return guesses;
    }
}
