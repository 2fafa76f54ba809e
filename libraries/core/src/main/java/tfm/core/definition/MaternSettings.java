package tfm.core.definition;

/** The paper's Matérn drift, scaled to 1 at λ = 0. Under noise, its stationary distribution is the Matérn prior of the same ν and ℓ. */
public record MaternSettings(
        @Setting(help = "The smoothness ν.", fallback = "2.5")
        double nu,

        @Setting(help = "The length ℓ.", fallback = "1") double length) {
    public MaternSettings {
        SettingException.check(nu > 0 && nu <= 10, "nu", "must be above 0 and at most 10");
        SettingException.check(length >= 1e-6 && length <= 1e6, "length", "must be from 1e-6 to 1e6");
    }

    /** {@code (1 + ℓ²λ / 2ν)^ν} */
    double of(double eigenvalue) {
        return Math.pow(1 + length * length * eigenvalue / (2 * nu), nu);
    }
}
