package tfm.core.question;

import tfm.core.tensor.Tensor;

/**
 * What the members say to a question. It has one step if it is about the whole horizon.
 *
 * @param point for each step
 * @param members equally likely answers, ascending, as [step][rank]
 * @param probability for each step; empty if the question has no threshold
 */
public record Answer(float[] point, float[][] members, float[] probability) {

    /** Of each step, at a level from 0 to 1. It is one of the answers, so a total of counts is a whole number. */
    public float[] quantile(double level) {
        return Tensor.floats(members.length, step -> quantile(members[step], level));
    }

    static float quantile(float[] sorted, double level) {
        return sorted[Math.max(0, Math.min(sorted.length - 1, (int) Math.round(level * (sorted.length + 1)) - 1))];
    }
}
