package tfm.benchmarks.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * Ours beside another, in one unit.
 *
 * @param target the least ratio of ours to theirs, or for a time, a size or an error the most
 */
public record Figure(String what, String unit, double ours, String peer, double theirs, double target) {
    public static final String HEADER = "| What | Ours | Beside | Ratio | Target |\n|---|---|---|---|---|";

    public boolean isMet() {
        return isCost() ? ours <= target * theirs : ours >= target * theirs;
    }

    public String row() {
        return "| %s | %s %s | %s: %s | %s | %s %s%s |"
                .formatted(
                        what,
                        rounded(ours),
                        unit,
                        peer,
                        rounded(theirs),
                        rounded(ours / theirs),
                        isCost() ? "≤" : "≥",
                        rounded(target),
                        isMet() ? "" : ", **missed**");
    }

    /** To three digits. */
    public static String rounded(double value) {
        return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    /** The value that this share of them lies below. */
    public static double percentile(double[] values, double share) {
        return Arrays.stream(values).sorted().toArray()[(int) (share * values.length)];
    }

    /** The median of the turns after the first ones. */
    public static double warm(double[] turns, int warmUps) {
        return percentile(Arrays.copyOfRange(turns, warmUps, turns.length), 0.5);
    }

    private boolean isCost() {
        return unit.matches("s|ms|kB|MAE");
    }
}
