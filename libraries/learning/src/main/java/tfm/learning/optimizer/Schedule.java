package tfm.learning.optimizer;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long one network trains: for so many steps or so much time, whichever ends first. The learning rate follows the
 * nearer end, so a slow machine gets a shorter but complete schedule.
 *
 * @param time null for a repeatable fit, which never looks at the clock
 * @param decays false for a constant learning rate
 */
public record Schedule(long steps, @Nullable Duration time, double peakRate, boolean decays) {
    /** Of a time budget. The rest calibrates and judges. */
    static final double TRAINING_SHARE = 0.92;

    private static final double WARM_UP = 0.05;

    /** With a share of the learning rate. */
    public Schedule slower(double share) {
        return new Schedule(steps, time, share * peakRate, decays);
    }

    /** From 0 at the start to 1 at the end. */
    double fraction(long step, Duration elapsed) {
        double byTime = time == null ? 0 : (double) elapsed.toNanos() / Math.max(1, time.toNanos());
        return Math.min(1, Math.max((double) step / steps, byTime));
    }

    /** A short climb, then half a cosine down to nothing. */
    double rate(double fraction) {
        if (!decays) {
            return peakRate;
        }
        return fraction < WARM_UP
                ? peakRate * (0.04 + 0.96 * fraction / WARM_UP)
                : peakRate * (1 + Math.cos(Math.PI * (fraction - WARM_UP) / (1 - WARM_UP))) / 2;
    }
}
