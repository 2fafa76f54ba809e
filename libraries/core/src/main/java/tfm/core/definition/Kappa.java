package tfm.core.definition;

import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/**
 * The strength of the heat drift.
 *
 * @param value null for {@code auto}, which a fit replaces by what validates best
 */
public record Kappa(@Nullable Double value) {
    static Kappa parse(String text) {
        if (text.equalsIgnoreCase("auto")) {
            return new Kappa(null);
        }
        double value =
                text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new InputException("'" + text + "' is not auto or a number; it cannot be negative");
        }
        return new Kappa(value);
    }

    @Override
    public String toString() {
        return value == null ? "auto" : value.toString();
    }
}
