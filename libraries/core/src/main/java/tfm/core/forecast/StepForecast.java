package tfm.core.forecast;

import java.util.Arrays;
import tfm.core.statistics.Medians;

/**
 * One step of a forecast.
 *
 * @param members as [member][value]
 */
public record StepForecast(float[] point, float[][] members) {

    /** What the members say of each value, ascending, as [value][rank]. */
    public float[][] sorted() {
        float[][] ranks = Arrays.stream(members).map(float[]::clone).toArray(float[][]::new);
        Medians.sortColumns(ranks);
        float[][] sorted = new float[point.length][ranks.length];
        for (int rank = 0; rank < ranks.length; rank++) {
            for (int value = 0; value < sorted.length; value++) {
                sorted[value][rank] = ranks[rank][value];
            }
        }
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
