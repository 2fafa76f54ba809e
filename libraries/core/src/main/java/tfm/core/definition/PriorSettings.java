package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Gaussian process that a flow starts from, as a variance for each mode: {@code e^(−r)} for the heat prior, where r is the
 * mode's rate, or {@code e^(−ℓ²λ/2)} with a length ℓ, and {@code (2ν/ℓ² + λ)^(−ν)} for the Matérn prior.
 */
public record PriorSettings(
        @Setting(
                help =
                        "`heat` has the variance exp(−κλ), `normal` 1, and `matern` (2ν/ℓ² + λ)^−ν. `prior: KIND` is short for this key.",
                fallback = "heat",
                shorthand = true)
        Kind kind,

        @Setting(
                help = "A factor on the variances. The whitened recipe scales their total to the data's.",
                fallback = "1")
        double variance,

        @Setting(help = "The smoothness ν of `matern`. Default 2.5.") @Nullable
        Double nu,

        @Setting(help = "The length ℓ of `matern`, by default 1. With it, `heat` is exp(−ℓ²λ/2).") @Nullable
        Double length,

        @Setting(help = "Above order 0: another prior for the harmonic modes.") @Nullable
        PriorSettings harmonic,

        @Setting(help = "The same for the gradient modes.") @Nullable
        PriorSettings gradient,

        @Setting(help = "The same for the curl modes.") @Nullable
        PriorSettings curl) {

    static final PriorSettings HEAT = new PriorSettings(Kind.HEAT, 1, null, null, null, null, null);

    /** How the variance falls with the eigenvalue. */
    public enum Kind {
        HEAT,
        NORMAL,
        MATERN
    }

    public PriorSettings {
        check(variance >= 0, "variance", "is " + variance + ", but cannot be negative");
        check(nu == null || (nu > 0 && nu <= 100), "nu", "must be above 0 and at most 100");
        check(length == null || (length >= 1e-6 && length <= 1e6), "length", "must be from 1e-6 to 1e6");
        check(nu == null || kind == Kind.MATERN, "nu", "needs 'kind: matern'");
        check(length == null || kind != Kind.NORMAL, "length", "needs the kind heat or matern");
        check(
                Stream.of(harmonic, gradient, curl).noneMatch(part -> part != null && part.hasParts()),
                "",
                "has a part with parts of its own");
    }

    /** Takes a mode's eigenvalue λ and its rate κλ. */
    public double logVariance(double eigenvalue, double rate) {
        double smoothness = Objects.requireNonNullElse(nu, 2.5);
        double square = Math.pow(Objects.requireNonNullElse(length, 1.0), 2);
        return Math.log(variance)
                + switch (kind) {
                    case NORMAL -> 0;
                    case HEAT -> length == null ? -rate : -square * eigenvalue / 2;
                    case MATERN -> -smoothness * Math.log(2 * smoothness / square + eigenvalue);
                };
    }

    boolean hasVariance() {
        return Stream.of(harmonic, gradient, curl).anyMatch(part -> (part == null ? variance : part.variance) > 0);
    }

    boolean hasParts() {
        return harmonic != null || gradient != null || curl != null;
    }
}
