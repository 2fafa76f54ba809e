package tfm.core.score;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Locale;
import tfm.core.definition.Aggregate;
import tfm.core.tensor.Tensor;

/** Numbers of a whole scenario. All but the first are forecast well only by members that know what goes together. */
public enum Trait {
    /** Each value at each step. */
    VALUE,
    /** Each corridor's mean over the horizon. */
    CORRIDOR_MEAN,
    /** Each corridor's worst value within the horizon. */
    CORRIDOR_WORST,
    /** Each value's worst within the horizon. */
    WORST,
    /** Each value's change from each step to the next. */
    CHANGE,
    /** The sum of the sizes of each value's changes. */
    ROUGHNESS,
    /** The mean of all values at each step, in which one that was not read counts as 0. */
    TOTAL;

    /** As in JSON and in tables. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Of a path, shaped [step][value] as the truth is. NaN where it has a gap. A single step has no change. */
    float[] of(float[][] path, Corridors corridors, float[][] truth) {
        int values = path[0].length;
        return switch (this) {
            case VALUE -> flat(path, values);
            case CORRIDOR_MEAN -> over(corridors, Aggregate.MEAN, overSteps(path, Aggregate.MEAN));
            case CORRIDOR_WORST -> over(corridors, corridors.worst(), overSteps(path, corridors.worst()));
            case WORST -> overSteps(path, corridors.worst());
            case CHANGE -> flat(changes(path), values);
            case ROUGHNESS -> roughness(changes(path));
            case TOTAL ->
                Tensor.floats(
                        path.length,
                        step -> Aggregate.MEAN.of(values, i -> Float.isNaN(truth[step][i]) ? 0 : path[step][i]));
        };
    }

    private static float[] overSteps(float[][] path, Aggregate aggregate) {
        return Tensor.floats(path[0].length, value -> aggregate.of(path.length, step -> path[step][value]));
    }

    private static float[] over(Corridors corridors, Aggregate aggregate, float[] frame) {
        int[][] groups = corridors.groups();
        return Tensor.floats(groups.length, k -> aggregate.of(groups[k].length, i -> frame[groups[k][i]]));
    }

    private static float[][] changes(float[][] path) {
        float[][] changes = new float[path.length - 1][path[0].length];
        for (int step = 0; step < changes.length; step++) {
            for (int value = 0; value < changes[step].length; value++) {
                changes[step][value] = path[step + 1][value] - path[step][value];
            }
        }
        return changes;
    }

    private static float[] roughness(float[][] changes) {
        float[] sums = new float[changes.length == 0 ? 0 : changes[0].length];
        for (float[] change : changes) {
            for (int value = 0; value < sums.length; value++) {
                sums[value] += Math.abs(change[value]);
            }
        }
        return sums;
    }

    private static float[] flat(float[][] rows, int values) {
        FloatBuffer all = FloatBuffer.allocate(rows.length * values);
        Arrays.stream(rows).forEach(all::put);
        return all.array();
    }
}
