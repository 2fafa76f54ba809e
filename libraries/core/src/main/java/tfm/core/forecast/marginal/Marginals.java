package tfm.core.forecast.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Closures;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/**
 * Each value's distribution at some steps. The quantiles are those of a latent value, which is then rounded and moved
 * inside the bounds. So all that lies below the {@link #threshold} is the share of the readings at the lower bound.
 *
 * @param steps counted from 0; an index is a place among them
 * @param knots in units of the scaling, as [value, index, {@linkplain Knots knot}]
 */
public record Marginals(StreamDefinition definition, Scaling scaling, int[] steps, Tensor knots) {
    /** A reading that the distribution rules out is scored as one that is only very unlikely. */
    private static final float LARGEST_SCORE = 4.5f;

    /** In units of the scaling. Minus infinity without a lower bound. */
    public float threshold(int value) {
        return scaling.standardize(value, definition.lowest() + (definition.counts() ? 0.5f : 0));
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

    /** Turns normal scores, shaped [index][value], into latent values in place. */
    public void restore(float[][] scores) {
        for (int index = 0; index < scores.length; index++) {
            for (int value = 0; value < scores[index].length; value++) {
                scores[index][value] = at(value, index, scores[index][value]);
            }
        }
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

    /** Φ⁻¹(F(reading)), drawn at random within a tie: a count, or a reading at a bound. It is standard normal if F is right. */
    public float score(int value, int index, float reading, RandomGenerator random) {
        float half = definition.counts() ? 0.5f : 0;
        boolean lowest = reading <= definition.lowest();
        boolean highest = reading >= definition.highest();
        if (half == 0 && !lowest && !highest) {
            return score(value, index, reading);
        }
        double from = lowest ? 0 : Knots.normalLevel(score(value, index, reading - half));
        double to = highest ? 1 : Knots.normalLevel(score(value, index, reading + half));
        return scoreOf(from + random.nextDouble() * (to - from));
    }

    /** Whether the central 90% band lies above the lower bound. */
    public boolean isClear(int value, int index) {
        return knots.get(value, index, 1) > threshold(value);
    }

    /** The mean absolute error to expect, in the user's units. */
    public float spread(int value, int index) {
        return scaling.unit()[value]
                * Knots.spread(
                        knots.data(), knots.offset(value, index), scaling.standardize(value, definition.lowest()));
    }

    /** Wider by a factor for each step times one for each value. */
    public Marginals stretched(float[] ofSteps, float[] ofValues) {
        Tensor wider = knots.copy();
        for (int value = 0; value < knots.elements(); value++) {
            float threshold = threshold(value);
            for (int index = 0; index < steps.length; index++) {
                Knots.stretch(
                        wider.data(), knots.offset(value, index), ofSteps[steps[index]] * ofValues[value], threshold);
            }
        }
        return new Marginals(definition, scaling, steps, wider);
    }

    /** In place. A value that has been closed for so many frames stays at the lower bound with the chance that the closure lasts. */
    public void close(int value, int frames) {
        float lowest = scaling.standardize(value, definition.lowest());
        for (int index = 0; index < steps.length; index++) {
            int at = knots.offset(value, index);
            float[] open = Arrays.copyOfRange(knots.data(), at, at + Knots.COUNT);
            double closed = Closures.lasts(frames, steps[index]);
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
