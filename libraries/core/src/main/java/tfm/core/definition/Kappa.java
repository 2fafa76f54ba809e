package tfm.core.definition;

import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/**
 * The strength of the drift.
 *
 * @param value null while a fit has still to settle it
 * @param learned whether the fit takes the κ of least transport cost, and not the one of a few that validates best
 */
public record Kappa(@Nullable Double value, boolean learned) {
    static Kappa parse(String text) {
        if (text.equalsIgnoreCase("auto") || text.equalsIgnoreCase("learned")) {
            return new Kappa(null, text.equalsIgnoreCase("learned"));
        }
        double value =
                text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new InputException("'" + text + "' is not auto, learned or a number; it cannot be negative");
        }
        return new Kappa(value, false);
    }

    @Override
    public String toString() {
        return value != null ? value.toString() : learned ? "learned" : "auto";
    }
}
