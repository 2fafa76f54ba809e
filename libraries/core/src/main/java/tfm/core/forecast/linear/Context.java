package tfm.core.forecast.linear;

import tfm.core.definition.ValueKind;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;

/**
 * What is known at an origin, in units of the scaling. Frames are shaped [lag][value], the newest first.
 *
 * @param readings as they would be without the upsets; NaN for a gap, which a closure is too
 * @param deviations (reading − profile − shift) / {@linkplain #size size}, with a gap as the one before it; in doubles, since an autoregression of a
 *     band-passed signal has huge coefficients
 * @param shift of each value's level against its profile
 * @param median of each value's readings, and NaN if it has none
 * @param missing the share of each value's readings that are gaps, or were mended
 * @param closed for how many readings each value has been {@linkplain Closures closed}
 */
public record Context(
        Origin origin,
        Scaling scaling,
        ProfileReader profiles,
        float[][] readings,
        double[][] deviations,
        float[] shift,
        float[] median,
        float[] missing,
        int[] closed,
        Upsets upsets,
        ValueKind kind) {

    /**
     * How large each value's deviations are at a step, beside those at its mean level. A count's grow with the count, so a rush
     * hour's must not be carried into the night as they are.
     */
    public float[] size(int step) {
        return size(kind, scaling, profiles.base(step), shift);
    }

    static float[] size(ValueKind kind, Scaling scaling, float[] base, float[] shift) {
        float[] size = new float[shift.length];
        for (int i = 0; i < size.length; i++) {
            size[i] = kind.noise(base[i] + shift[i] * scaling.unit()[i], scaling.level()[i]);
        }
        return size;
    }

    /** What turns a forecast of the ordinary context into the user's units. */
    public Scaling outputScaling() {
        return new Scaling(scaling.restore(upsets.offset()), scaling.unit());
    }

    /** The base profile of a step. */
    public float[] profile(int step) {
        return scaling.standardize(profiles.base(step));
    }

    /** What the deviations turned out to be at a step. NaN where that is unknown, or where the value is closed. */
    public double[] outcome(int step) {
        double[] outcome = new double[shift.length];
        float[] frame = origin.future(step);
        float[] base = profiles.base(step);
        float[] size = size(step);
        for (int i = 0; i < outcome.length; i++) {
            double deviation = frame == null || closed[i] > 0
                    ? Double.NaN
                    : ((double) frame[i] - base[i]) / scaling.unit()[i] - upsets.offset()[i] - shift[i];
            outcome[i] = Math.max(-Detrending.WILD, Math.min(Detrending.WILD, deviation / size[i]));
        }
        return outcome;
    }
}
