package tfm.io.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import tfm.core.InputException;
import tfm.core.definition.TableSettings;

/** What the user has said of a table, and where more could be said. */
public record Format(TableSettings settings, Voice voice) {
    /** For a file that no option applies to. */
    public static final Format NONE = new Format(TableSettings.NONE, Voice.NONE);

    /** Where the settings come from, and how a key and its value are written there. */
    public enum Voice {
        FLAGS("--%s %s"),
        EDGES_FLAG("--edges-format %s=%s"),
        NODES_FLAG("--nodes-format %s=%s"),
        COVARIATES_FLAG("--covariates-format %s=%s"),
        DOMAIN_KEY("'domain.format: {%s: %s}'"),
        NODES_KEY("'domain.nodesFormat: {%s: %s}'"),
        NONE("%s: %s");

        private final String form;

        Voice(String form) {
            this.form = form;
        }
    }

    public Format with(String key, String value) {
        return new Format(settings.with(key, value), voice);
    }

    /** How to give a key one of some values, such as "--time-format dmy or --time-format mdy". */
    public String option(String key, String... values) {
        return Arrays.stream(values).map(value -> written(key, value)).collect(Collectors.joining(" or "));
    }

    /** What an option would do, to end a message with. Empty where none can be given. */
    public String hint(String effect, String key, String... values) {
        return voice == Voice.NONE ? "" : "; " + option(key, values) + " " + effect;
    }

    /** A doubt, and what settles it. */
    public InputException doubt(String problem, String key, String... values) {
        return new InputException(problem + "; "
                + (voice != Voice.NONE
                        ? "settle it with " + option(key, values)
                        : key.equals("timeFormat")
                                ? "write the times as in 2024-03-13T10:05"
                                : "save the table alone as UTF-8 with commas, decimal points and a header"));
    }

    /** For a POSIX shell. */
    public static String quoted(String word) {
        return word.matches("[\\w./:@+,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private String written(String key, String value) {
        if (voice == Voice.DOMAIN_KEY || voice == Voice.NODES_KEY) {
            return voice.form.formatted(key, key.endsWith("Columns") ? "[" + value + "]" : value);
        } else if (voice != Voice.FLAGS) {
            return voice.form.formatted(key, quoted(value));
        }
        String flag = key.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
        return value.matches("true|false")
                ? (value.equals("true") ? "--" : "--no-") + flag
                : voice.form.formatted(flag, quoted(value));
    }
}
