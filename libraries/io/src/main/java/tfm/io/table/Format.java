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

    /** Where the settings come from. */
    public enum Voice {
        FLAGS,
        DEFINITION,
        NONE
    }

    /** How to give a key one of some values, such as "--time-format dmy or --time-format mdy". */
    public String option(String key, String... values) {
        String flag = key.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
        return Arrays.stream(values)
                .map(value -> voice != Voice.FLAGS
                        ? "'domain.format: {" + key + ": " + value + "}'"
                        : switch (value) {
                            case "true" -> "--" + flag;
                            case "false" -> "--no-" + flag;
                            default -> "--" + flag + " " + value;
                        })
                .collect(Collectors.joining(" or "));
    }

    /** What an option would do, to end a message with. Empty where none can be given. */
    public String hint(String effect, String key, String... values) {
        return voice == Voice.NONE ? "" : "; " + option(key, values) + " " + effect;
    }

    /** A doubt, and what settles it. */
    public InputException doubt(String problem, String key, String... values) {
        return new InputException(problem + "; "
                + (voice == Voice.NONE
                        ? key.equals("timeFormat")
                                ? "write the times as in 2024-03-13T10:05"
                                : "save the file as UTF-8 with commas, decimal points and a header"
                        : "settle it with " + option(key, values)));
    }
}
