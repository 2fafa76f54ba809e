package tfm.core.question;

import tfm.core.tensor.Tensor;

/**
 * What the members say to a question. It has one step if it is about the whole horizon.
 *
 * @param members each member's own answer, ascending, as [step][rank]
 * @param probability for each step; empty if the question has no threshold
 */
public record Answer(float[][] members, float[] probability) {

    /** The median of each step. */
    public float[] point() {
        return quantile(0.5);
    }

    /** Of each step, at a level from 0 to 1. It is one member's answer, so a total of counts is a whole number. */
    public float[] quantile(double level) {
        return Tensor.floats(
                members.length,
                step -> members[step][
                        Math.max(
                                0,
                                Math.min(
                                        members[step].length - 1,
                                        (int) Math.round(level * (members[step].length + 1)) - 1))]);
    }
}
