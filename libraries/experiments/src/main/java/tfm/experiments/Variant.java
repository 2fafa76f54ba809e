package tfm.experiments;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of an experiment's table.
 *
 * @param flow its settings, by their keys under {@code flow}
 * @param paper the W1 that the paper reports for it
 */
record Variant(
        Table table,
        String name,
        Map<String, String> flow,
        @Nullable Double paper) {
    /** The main comparison, or what an ablation varies. */
    enum Table {
        MAIN,
        COORDINATES,
        PRIOR,
        KAPPA
    }

    /** With one setting changed, which its name then says. */
    Variant with(String key, String value) {
        Map<String, String> changed = new HashMap<>(flow);
        changed.put(key, value);
        return new Variant(table, name + ", " + key + " " + value, changed, paper);
    }

    boolean followsPaper() {
        return flow.containsKey("recipe");
    }
}
