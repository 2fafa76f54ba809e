package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tfm.core.definition.StreamDefinition;

/**
 * One forecast.
 *
 * @param point the best single guess, as [step][value]
 * @param members equally likely futures of the whole network, as [member][step][value]
 */
public record Scenarios(float[][] point, float[][][] members) {

    /** As [level][step][value]. */
    public float[][][] quantiles(List<Double> levels) {
        float[][][] quantiles = new float[levels.size()][point.length][point[0].length];
        for (int step = 0; step < point.length; step++) {
            for (int value = 0; value < point[step].length; value++) {
                float[] sorted = sorted(step, value);
                for (int level = 0; level < quantiles.length; level++) {
                    quantiles[level][step][value] = quantile(sorted, levels.get(level));
                }
            }
        }
        return quantiles;
    }

    /** What the members say of one value, ascending. */
    float[] sorted(int step, int value) {
        float[] sorted = new float[members.length];
        for (int member = 0; member < sorted.length; member++) {
            sorted[member] = members[member][step][value];
        }
        Arrays.sort(sorted);
        return sorted;
    }

    /** At the plotting position p (m + 1). The more usual p (m − 1) + 1 makes a 90% band of 32 members cover 85%. */
    static float quantile(float[] sorted, double level) {
        double position = Math.max(0, Math.min(sorted.length - 1, level * (sorted.length + 1) - 1));
        int below = (int) position;
        double low = sorted[below];
        return (float) (low + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - low));
    }

    /** Moves every value inside the definition's bounds, in place. */
    Scenarios bounded(StreamDefinition definition) {
        Stream.concat(Arrays.stream(point), Arrays.stream(members).flatMap(Arrays::stream))
                .forEach(definition::bound);
        return this;
    }
}
