package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/** Each element's usual value and its usual distance from it. Networks see {@code (value − level) / unit}. */
public record Scaling(float[] level, float[] unit) {
    /** How many frames {@code scaling: recent} looks back. */
    static final int RECENT_FRAMES = 256;

    private static final int SAMPLED_FRAMES = 4096;
    private static final int FEWEST_RECENT = 4;

    /** Standardized values stop here, so that a wild reading cannot throw a network far outside what it knows. */
    private static final float LIMIT = 20;

    /** Means and deviations that leave out wild readings. A constant or silent element borrows from the others. */
    public static Scaling of(List<float[]> frames, int elements) {
        SplittableRandom random = new SplittableRandom(0);
        List<float[]> sample = frames.size() <= SAMPLED_FRAMES
                ? frames
                : random.ints(SAMPLED_FRAMES, 0, frames.size())
                        .mapToObj(frames::get)
                        .toList();
        double[] level = new double[elements];
        double[] unit = new double[elements];
        for (int i = 0; i < elements; i++) {
            int element = i;
            double[] values = tame(sample.stream()
                    .mapToDouble(frame -> frame[element])
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray());
            double mean = Arrays.stream(values).average().orElse(Double.NaN);
            level[i] = mean;
            unit[i] = Math.sqrt(Arrays.stream(values)
                    .map(value -> (value - mean) * (value - mean))
                    .average()
                    .orElse(0));
            unit[i] = varies(mean, unit[i]) ? unit[i] : Double.NaN;
        }
        double usualLevel = median(level, 0);
        double usualUnit = median(unit, 1e-3 * Math.max(1, Math.abs(usualLevel)));
        return new Scaling(filled(level, usualLevel), filled(unit, usualUnit));
    }

    /** From the frames just before an origin. An element with too few of them keeps this scaling's values. */
    Scaling recent(Origin origin) {
        int[] counts = new int[level.length];
        double[] means = new double[level.length];
        double[] squares = new double[level.length];
        for (long slot = origin.slot() - RECENT_FRAMES; slot < origin.slot(); slot++) {
            float[] frame = origin.past(slot);
            for (int i = 0; frame != null && i < frame.length; i++) {
                if (!Float.isNaN(frame[i])) {
                    double change = frame[i] - means[i];
                    means[i] += change / ++counts[i];
                    squares[i] += change * (frame[i] - means[i]);
                }
            }
        }
        Scaling recent = new Scaling(level.clone(), unit.clone());
        for (int i = 0; i < level.length; i++) {
            recent.level[i] = counts[i] > 0 ? (float) means[i] : level[i];
            double deviation = Math.sqrt(squares[i] / (counts[i] - 1));
            recent.unit[i] = counts[i] >= FEWEST_RECENT && varies(means[i], deviation) ? (float) deviation : unit[i];
        }
        return recent;
    }

    /** NaN stays NaN. */
    float standardize(int element, float value) {
        return Math.max(-LIMIT, Math.min(LIMIT, (value - level[element]) / unit[element]));
    }

    float restore(int element, float standardized) {
        return level[element] + unit[element] * standardized;
    }

    /** Whether a deviation is more than the rounding of a float of this size. */
    private static boolean varies(double mean, double deviation) {
        return deviation > Math.max(1e-7 * Math.abs(mean), 1e-30);
    }

    /** Drops what lies far outside the middle 98% of sorted values. */
    private static double[] tame(double[] sorted) {
        if (sorted.length < 10) {
            return sorted;
        }
        int tail = Math.max(1, sorted.length / 100);
        double low = sorted[tail];
        double high = sorted[sorted.length - 1 - tail];
        double margin = 5 * (high - low);
        return Arrays.stream(sorted)
                .filter(value -> value >= low - margin && value <= high + margin)
                .toArray();
    }

    private static double median(double[] values, double ifNone) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return known.length == 0 ? ifNone : known[known.length / 2];
    }

    private static float[] filled(double[] values, double usual) {
        return Tensor.floats(values.length, i -> Double.isNaN(values[i]) ? usual : values[i]);
    }
}
