package tfm.core.definition;

import java.util.Arrays;
import java.util.Locale;
import tfm.core.InputException;

/** What a model is for. */
public enum Task {
    FORECAST,
    GENERATE,
    MATCH;

    /** The task of a {@link #label}. */
    public static Task of(String label) {
        return Arrays.stream(values())
                .filter(task -> task.label().equals(label))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("'" + label + "' is not one of the tasks forecast, generate and match"));
    }

    /** Its key in a definition, and its name in records and commands. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
