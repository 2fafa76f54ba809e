package tfm.core.forecast;

import java.util.Arrays;

/**
 * What one forecast says of one frame.
 *
 * @param members as [member][value]
 */
public record Outlook(float[] point, float[][] members) {
    /** What the members say of one value, ascending. */
    public float[] sorted(int value) {
        float[] sorted = new float[members.length];
        for (int member = 0; member < sorted.length; member++) {
            sorted[member] = members[member][value];
        }
        Arrays.sort(sorted);
        return sorted;
    }

    /** At the plotting position p (m + 1). The more usual p (m − 1) + 1 makes a 90% band of 32 members cover 85%. */
    public static float quantile(float[] sorted, double level) {
        double position = Math.max(0, Math.min(sorted.length - 1, level * (sorted.length + 1) - 1));
        int below = (int) position;
        double low = sorted[below];
        return (float) (low + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - low));
    }
}
