package tfm.core.definition;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The values that a stream can have: any, those within bounds, or counts. A model's quantiles are of a latent real value, which becomes an output by
 * being {@linkplain #bound rounded and moved inside the bounds}. So readings can pile up at a bound.
 *
 * @param lowest minus infinity if there is no lower bound
 * @param highest infinity if there is no upper one
 */
public record ValueKind(float lowest, float highest, boolean counts) {
    /** At a lower bound errors can be 0 for hours. Those below this many units say nothing of the spread. */
    private static final float BOUNDED_RESOLUTION = 0.02f;

    static ValueKind of(@Nullable Double min, @Nullable Double max, boolean counts) {
        return new ValueKind(
                        min == null ? Float.NEGATIVE_INFINITY : min.floatValue(),
                        max == null ? Float.POSITIVE_INFINITY : max.floatValue(),
                        false)
                .assuming(counts ? Assumption.COUNTS : Assumption.NOTHING);
    }

    ValueKind assuming(Assumption more) {
        return switch (more) {
            case NOTHING -> this;
            case NONNEGATIVE -> new ValueKind(Math.max(0, lowest), highest, counts);
            case COUNTS -> new ValueKind((float) Math.ceil(Math.max(0, lowest)), (float) Math.floor(highest), true);
        };
    }

    /** The most that holds of all its values. */
    public Assumption implied() {
        return counts ? Assumption.COUNTS : lowest >= 0 ? Assumption.NONNEGATIVE : Assumption.NOTHING;
    }

    /** Above a lower bound, weather and shifts of level act as factors, and otherwise as offsets. */
    public boolean multiplies() {
        return Float.isFinite(lowest);
    }

    /** How far a latent value can lie from its output, inside the bounds. */
    public float rounding() {
        return counts ? 0.5f : 0;
    }

    /** A latent value below this stands for the lower bound. */
    public float floor() {
        return lowest + rounding();
    }

    /** A latent value above this stands for the upper bound. */
    public float ceiling() {
        return highest - rounding();
    }

    /** One of the latent values that round to a reading, at random. */
    public float latent(float reading, RandomGenerator random) {
        return counts ? (float) Math.rint(reading) + random.nextFloat() - rounding() : reading;
    }

    /** The least error that says something of the spread, for an element with this unit. */
    public float resolution(float unit) {
        return counts ? 1 : multiplies() ? BOUNDED_RESOLUTION * unit : 1e-6f * unit;
    }

    /** How large the noise is at an expected value, beside that at the usual one. A count's grows with its root. */
    public float noise(float expected, float usual) {
        return counts ? (float) Math.sqrt((Math.max(0, expected) + 1) / (Math.max(0, usual) + 1)) : 1;
    }

    public float bound(float latent) {
        return Math.min(highest, Math.max(lowest, counts ? (float) Math.rint(latent) : latent));
    }

    /** In place. */
    public void bound(float[] frame) {
        for (int i = 0; i < frame.length; i++) {
            frame[i] = bound(frame[i]);
        }
    }
}
