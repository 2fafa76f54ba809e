package tfm.core.forecast.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.definition.ValueKind;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/**
 * Each value's distribution at some steps. The quantiles are those of the {@linkplain ValueKind latent value}.
 *
 * @param steps counted from 0; an index is a place among them
 * @param knots in units of the scaling, as [value, index, {@linkplain Knots knot}]
 * @param doubted the values whose newest reading is not fully trusted
 */
public record Marginals(ValueKind kind, Scaling scaling, int[] steps, Tensor knots, int[] doubted) {
    /** A reading that the distribution rules out is scored as one that is only very unlikely. */
    public static final float LARGEST_SCORE = 4.5f;

    private static final int DOUBTING_KNOTS = 3;

    /** In units of the scaling. Minus infinity without a lower bound. */
    public float floor(int value) {
        return scaling.standardize(value, kind.floor());
    }

    /** The same for the upper bound. */
    public float ceiling(int value) {
        return scaling.standardize(value, kind.ceiling());
    }

    /** The latent value at a normal score, in the user's units. */
    public float at(int value, int index, float score) {
        return scaling.restore(value, Knots.value(knots.data(), knots.offset(value, index), score));
    }

    /** The same of all, as [index][value]. */
    public float[][] at(float score) {
        float[][] frames = new float[steps.length][knots.elements()];
        for (int value = 0; value < knots.elements(); value++) {
            for (int index = 0; index < steps.length; index++) {
                frames[index][value] = at(value, index, score);
            }
        }
        return frames;
    }

    /** Turns normal scores, shaped [member][index][value], into latent values in place, and returns them. */
    public float[][][] restore(float[][][] members) {
        for (float[][] scores : members) {
            for (int index = 0; index < scores.length; index++) {
                for (int value = 0; value < scores[index].length; value++) {
                    scores[index][value] = at(value, index, scores[index][value]);
                }
            }
        }
        return members;
    }

    /** As [level][index][value]. */
    public float[][][] at(List<Double> levels) {
        float[][][] quantiles = new float[levels.size()][steps.length][];
        float[][] columns = new float[Knots.COUNT][knots.elements()];
        for (int index = 0; index < steps.length; index++) {
            for (int value = 0; value < knots.elements(); value++) {
                for (int knot = 0; knot < Knots.COUNT; knot++) {
                    columns[knot][value] = knots.get(value, index, knot);
                }
            }
            for (int level = 0; level < quantiles.length; level++) {
                quantiles[level][index] = scaling.restore(Knots.values(columns, scoreOf(levels.get(level))));
            }
        }
        return quantiles;
    }

    /** The normal score of a level, which is finite also at 0 and 1. */
    public static float scoreOf(double level) {
        return capped((float) Knots.normalScore(level));
    }

    /** Φ⁻¹(F(reading)), which is standard normal if F is right. A count or a reading at a bound has a range of scores, in which a standard normal number gives the place. */
    public float score(int value, int index, float reading, float place) {
        float half = kind.rounding();
        boolean lowest = reading <= kind.lowest();
        boolean highest = reading >= kind.highest();
        if (half == 0 && !lowest && !highest) {
            return score(value, index, reading);
        }
        double from = lowest ? 0 : Knots.normalLevel(score(value, index, reading - half));
        double to = highest ? 1 : Knots.normalLevel(score(value, index, reading + half));
        return scoreOf(from + Knots.normalLevel(place) * (to - from));
    }

    /** The same of some frames, as [index][value]. A gap stays NaN. */
    public float[][] scores(float[][] frames, float[][] places) {
        return IntStream.range(0, frames.length)
                .mapToObj(index -> Tensor.floats(
                        frames[index].length,
                        value -> Float.isNaN(frames[index][value])
                                ? Float.NaN
                                : score(value, index, frames[index][value], places[index][value])))
                .toArray(float[][]::new);
    }

    /** Whether the central 90% band lies between the bounds. */
    public boolean isClear(int value, int index) {
        return knots.get(value, index, 1) > floor(value) && knots.get(value, index, Knots.COUNT - 2) < ceiling(value);
    }

    /** The mean absolute error to expect, in the user's units. */
    public float spread(int value, int index) {
        return scaling.unit()[value]
                * Knots.spread(knots.data(), knots.offset(value, index), scaling.standardize(value, kind.lowest()));
    }

    /** Wider by a factor for each step times one for each value. */
    public Marginals stretched(float[] ofSteps, float[] ofValues) {
        Tensor wider = knots.copy();
        for (int value = 0; value < knots.elements(); value++) {
            float threshold = floor(value);
            for (int index = 0; index < steps.length; index++) {
                Knots.stretch(
                        wider.data(), knots.offset(value, index), ofSteps[steps[index]] * ofValues[value], threshold);
            }
        }
        return new Marginals(kind, scaling, steps, wider, doubted);
    }

    /** In place. The three outer quantiles on its side follow a change that may be a fault, so it is real with a chance of 15 to 30%. */
    public void allow(int value, float change) {
        int first = change > 0 ? Knots.COUNT - DOUBTING_KNOTS : 0;
        for (int index = 0; index < steps.length; index++) {
            for (int knot = first; knot < first + DOUBTING_KNOTS; knot++) {
                knots.data()[knots.offset(value, index) + knot] += change;
            }
        }
    }

    /** In place. With a chance at each step a value is at the lower bound, and otherwise as it was. */
    public void close(int value, IntToDoubleFunction chance) {
        // Just below the bound, since the bound itself might be rounded to a little more.
        float lowest = scaling.standardize(value, kind.lowest()) - 1e-3f;
        for (int index = 0; index < steps.length; index++) {
            int at = knots.offset(value, index);
            float[] open = Arrays.copyOfRange(knots.data(), at, at + Knots.COUNT);
            double closed = chance.applyAsDouble(steps[index]);
            for (int knot = 0; knot < Knots.COUNT; knot++) {
                double level = (Knots.level(knot) - closed) / (1 - closed);
                knots.data()[at + knot] =
                        level > 0 ? Math.max(lowest, Knots.value(open, 0, (float) Knots.normalScore(level))) : lowest;
            }
        }
    }

    private float score(int value, int index, float latent) {
        return capped(Knots.score(knots.data(), knots.offset(value, index), scaling.standardize(value, latent)));
    }

    private static float capped(float score) {
        return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, score));
    }
}
