package tfm.core.forecast.encoder;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * What training does to the inputs of some elements, so that the same is nothing new in service.
 *
 * @param silence the chance that an element's whole context is hidden
 * @param shift in units, of the level of all elements against their earlier cycles
 * @param ownShift the chance of such a shift in one element alone
 * @param forgetting the chance that one of its seasonal profiles is hidden
 */
record Upset(RandomGenerator random, double silence, float shift, double ownShift, double forgetting) {
    /** In service. */
    static Upset none() {
        return new Upset(new SplittableRandom(0), 0, 0, 0, 0);
    }

    /** For one training origin. Now and then many sensors fail at once, or the whole network changes its level. */
    static Upset draw(RandomGenerator random) {
        return new Upset(
                random,
                random.nextDouble() < 0.1 ? 0.4 * random.nextDouble() : 0.01,
                random.nextDouble() < 0.03 ? size(random) : 0,
                0.03,
                0.15);
    }

    boolean silences() {
        return random.nextDouble() < silence;
    }

    float shifts() {
        return shift + (random.nextDouble() < ownShift ? size(random) : 0);
    }

    /** Whether to hide one seasonal profile of one element. Without this a few days of frames are memorized. */
    boolean forgets() {
        return random.nextDouble() < forgetting;
    }

    /** Mostly about a unit, and sometimes many. */
    private static float size(RandomGenerator random) {
        return (float) (random.nextGaussian() * Math.exp(random.nextGaussian()));
    }
}
