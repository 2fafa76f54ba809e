package tfm.core.definition;

import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** A wrong value for one key of a section. The parser adds the line. */
final class SettingException extends InputException {
    private static final long serialVersionUID = 1L;

    private final String key;
    private final String problem;

    SettingException(String key, String problem) {
        super(key + " " + problem);
        this.key = key;
        this.problem = problem;
    }

    static void check(boolean holds, String key, String problem) {
        if (!holds) {
            throw new SettingException(key, problem);
        }
    }

    static void checkRange(String key, @Nullable Integer value, int least, int most) {
        check(
                value == null || (value >= least && value <= most),
                key,
                "is " + value + ", but must be from " + least + " to " + most);
    }

    String key() {
        return key;
    }

    String problem() {
        return problem;
    }
}
