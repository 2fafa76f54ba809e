package tfm.learning.forecast.linear;

/** What a choice can gain by chance alone. */
public final class Luck {
    private Luck() {}

    /** As a share of the mean of so many independent errors. The best of many tries is about 3 / n too good. */
    public static double gain(double independentErrors) {
        return Math.min(0.25, 3 / independentErrors);
    }

    /** How many of some origins in a row count. The errors of those less than a horizon apart are much the same error. */
    public static double independent(int origins, int horizon) {
        return 1 + (origins - 1.0) / horizon;
    }
}
