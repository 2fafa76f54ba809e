package tfm.core.forecast.linear;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import tfm.core.statistics.Medians;

/** The deviations of one value's readings in a context, newest first and without the gaps. It is loaded with one value after the other. */
public final class Track {
    /** A change stands out once it is this many times those around it. */
    private static final double CONTRAST = 4;

    /** On each side of a change, this many others are around it. */
    private static final int AROUND = 3;

    /** The weight of a change in the unrest, beside that of the next newer one. */
    private static final double DECAY = 0.65;

    private final double[][] deviations;
    private final float[][] sizes;
    private final int[] lags;

    /** From each reading's predecessor, for one frame and at the size 1. */
    private final double[] changes;

    private int value;
    private int count;

    /** Both are [lag][value]. The deviations have NaN in their gaps, and are changed in place. */
    Track(double[][] deviations, float[][] sizes) {
        this.deviations = deviations;
        this.sizes = sizes;
        lags = new int[deviations.length];
        changes = new double[deviations.length];
    }

    /** Takes up a value. */
    public Track of(int next) {
        value = next;
        int readings = 0;
        for (int lag = 0; lag < deviations.length; lag++) {
            lags[readings] = lag;
            readings += Double.isNaN(deviations[lag][value]) ? 0 : 1;
        }
        count = readings - 1;
        for (int k = 0; k < count; k++) {
            changes[k] = (deviation(k) - deviation(k + 1)) / span(k);
        }
        return this;
    }

    /** The newest deviation, or 0 without a reading. */
    double last() {
        return count < 0 ? 0 : deviation(0);
    }

    /** How far both of the two newest readings lie on one side of the profile. One reading alone makes no level. */
    public double reached() {
        return count < 1 || deviation(0) * deviation(1) < 0
                ? 0
                : Math.min(Math.abs(deviation(0)), Math.abs(deviation(1)));
    }

    /** The newest change, or 0 without two readings. */
    public double lastChange() {
        return count < 1 ? 0 : changes[0];
    }

    /** The mean size of the changes, in which the newest count most. */
    public double unrest() {
        return recent(count, k -> Math.abs(changes[k]));
    }

    /** The mean of the changes with their signs, weighted likewise. */
    double slope() {
        return recent(count, k -> changes[k]);
    }

    /** How far the readings have lately been from the profile, or from the last one where the level wanders, and how far they would get in a few frames. */
    public double distance(boolean wanders) {
        double center = wanders ? last() : 0;
        return recent(count + 1, k -> Math.abs(deviation(k) - center) / sizes[lags[k]][value]) + CONTRAST * unrest();
    }

    /**
     * Closes each jump that later readings have confirmed, by moving the readings before it to the new level. A lone wild reading, which two jumps
     * enclose, is moved between its neighbors instead. Returns how many there were, where one near the tolerance counts in part.
     */
    double closeBreaks(double tolerance) {
        double breaks = 0;
        for (int k = count - 1; k >= 0; k--) {
            double share = jump(k, tolerance);
            double lone =
                    share > 0 && k > 0 && changes[k] * changes[k - 1] < 0 ? Math.min(share, jump(k - 1, tolerance)) : 0;
            if (lone > 0) {
                double across = (deviation(k - 1) - deviation(k + 1)) / (span(k) + span(k - 1));
                changes[k] = (1 - lone) * changes[k] + lone * across;
                changes[k - 1] = (1 - lone) * changes[k - 1] + lone * across;
            }
            double rest = lone > 0 ? jump(k, tolerance) : share;
            changes[k] *= 1 - rest;
            breaks += share;
        }
        // From the changes, since adding a huge jump and taking it away again would round the readings off.
        for (int k = 0; breaks > 0 && k < count; k++) {
            deviations[lags[k + 1]][value] = deviation(k) - changes[k] * span(k);
        }
        return breaks;
    }

    /**
     * Takes back the part of the newest change that is in doubt, and returns it.
     *
     * @param confirmed from 0 to 1, how far other elements have moved alike
     */
    double doubtNewest(double tolerance, double confirmed) {
        if (isReturning()) {
            return 0;
        }
        double believed = changes[0] + (1 - confirmed) * (believed(changes[0], limit(0, tolerance)) - changes[0]);
        double doubted = (changes[0] - believed) * span(0);
        if (doubted != 0) {
            changes[0] = believed;
            deviations[lags[0]][value] = deviation(1) + believed * span(0);
        }
        return doubted;
    }

    /** The same for a reading without any before it, as after an outage. It has only the profile to be held against. */
    double doubtOnly(double tolerance) {
        if (count != 0) {
            return 0;
        }
        double read = deviation(0);
        deviations[lags[0]][value] = believed(read, tolerance);
        return read - deviation(0);
    }

    /** All of a move up to the limit, and never more than half as much again. It still grows, so a higher reading never gives a lower forecast. */
    private static double believed(double move, double limit) {
        return Math.abs(move) <= limit ? move : Math.signum(move) * limit * (3 - Math.pow(limit / move, 2)) / 2;
    }

    /** From 0 to 1, how far a change is a jump that is past doubt. */
    private double jump(int k, double tolerance) {
        return Math.abs(changes[k]) > tolerance && (k > 0 || isReturning())
                ? Tolerances.excess(changes[k], limit(k, tolerance))
                : 0;
    }

    /** Whether the newest reading lies nearer to the profile than the one before. It then needs no confirmation. */
    private boolean isReturning() {
        return Math.abs(deviation(0)) < Math.abs(deviation(1)) / 2;
    }

    /** A change is no jump amid others of its size, or beside one that goes the same way. */
    private double limit(int k, double tolerance) {
        float[] around = new float[2 * AROUND + 1];
        Arrays.fill(around, Float.NaN);
        double along = 0;
        for (int near = Math.max(0, k - AROUND); near < Math.min(count, k + AROUND + 1); near++) {
            around[near - k + AROUND] = near == k ? 0 : (float) Math.abs(changes[near]);
            along = Math.abs(near - k) == 1 ? Math.max(along, changes[near] * Math.signum(changes[k])) : along;
        }
        return Math.max(tolerance, CONTRAST * Math.max(along, Medians.of(around, 1)));
    }

    private static double recent(int length, IntToDoubleFunction measure) {
        double sum = 0;
        double weights = 0;
        for (int k = length - 1; k >= 0; k--) {
            sum = DECAY * sum + measure.applyAsDouble(k);
            weights = DECAY * weights + 1;
        }
        return weights == 0 ? 0 : sum / weights;
    }

    private double deviation(int k) {
        return deviations[lags[k]][value];
    }

    private double span(int k) {
        return (lags[k + 1] - lags[k]) * Math.max(sizes[lags[k]][value], sizes[lags[k + 1]][value]);
    }
}
