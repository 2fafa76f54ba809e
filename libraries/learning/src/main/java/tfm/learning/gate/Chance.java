package tfm.learning.gate;

import java.util.Arrays;
import tfm.core.statistics.Moments;

/** How far apart two equally good models may score. */
final class Chance {
    /** The 95% quantiles of Student's distribution, from one degree of freedom on. */
    private static final double[] STUDENT = {6.314, 2.920, 2.353, 2.132, 2.015, 1.943, 1.895};

    /** The most parts that the held-out frames are cut into. */
    static final int MOST_PARTS = STUDENT.length + 1;

    private Chance() {}

    /** What the mean of the differences between their scores on separate parts exceeds one time in twenty. With under two parts nothing tells, and it is 0. */
    static double of(double[] differences) {
        double[] known = Arrays.stream(differences).filter(Double::isFinite).toArray();
        return known.length < 2
                ? 0
                : STUDENT[known.length - 2]
                        * Moments.of(Arrays.stream(known)).sampleDeviation()
                        / Math.sqrt(known.length);
    }
}
