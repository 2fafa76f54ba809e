package tfm.io;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tfm.core.definition.TableSettings;
import tfm.io.table.Format;

/** Options as the commands take them and the messages name them, such as {@code --time-format mdy} or {@code --feature=speed}. */
public final class Flags {
    private Flags() {}

    /** By the names that a definition has for them. A flag without a value is true, or false after "no-". */
    public static Map<String, String> parse(String... words) {
        Map<String, String> keys = new LinkedHashMap<>();
        Matcher flag = Pattern.compile("--(no-)?([a-z-]+)(?:[=\n](?!--)(.+))?").matcher(String.join("\n", words));
        while (flag.find()) {
            keys.put(
                    Pattern.compile("-(.)")
                            .matcher(flag.group(2))
                            .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT)),
                    Objects.requireNonNullElse(flag.group(3), Boolean.toString(flag.group(1) == null)));
        }
        return keys;
    }

    public static Format format(Map<String, String> keys) {
        return new Format(TableSettings.of(keys), Format.Voice.FLAGS);
    }
}
