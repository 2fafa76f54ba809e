package tfm.core.history;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import tfm.core.statistics.Medians;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/** Each element's usual value and its usual distance from it. Networks see {@code (value − level) / unit}. */
public record Scaling(float[] level, float[] unit) {
    /** How many frames {@code scaling: recent} looks back for samples and matches. */
    public static final int RECENT_FRAMES = 256;

    private static final int SAMPLED_FRAMES = 4096;
    private static final int SAMPLED_SERIES = 64;

    /** A deviation of fewer readings than this is blended with the usual one. */
    private static final double TRUSTED_READINGS = 16;

    /** A recent reading is a fault if it lies so many times the range of the middle ones away from them. */
    private static final double WILD = 12;

    /** How many evenly spaced readings that range is taken from. */
    private static final int PROBES = 15;

    /** Leaves values as they are. */
    public static Scaling identity(int elements) {
        return new Scaling(new float[elements], Tensor.floats(elements, i -> 1));
    }

    /** Means and deviations that leave out wild readings. A silent element borrows from the others, and a constant one gets a small unit. */
    public static Scaling of(List<float[]> frames, int elements) {
        List<float[]> sample = sample(frames, SAMPLED_FRAMES);
        double[] level = new double[elements];
        double[] unit = new double[elements];
        for (int i = 0; i < elements; i++) {
            int element = i;
            double[] values = trimmed(sample.stream()
                    .mapToDouble(frame -> frame[element])
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray());
            Moments moments = Moments.of(Arrays.stream(values));
            level[i] = moments.mean();
            unit[i] = varies(moments.mean(), moments.deviation()) ? moments.deviation() : Double.NaN;
        }
        double usualLevel = Medians.upper(Arrays.stream(level), 0);
        double usualUnit = Medians.upper(Arrays.stream(unit), 1e-3 * Math.max(1, Math.abs(usualLevel)));
        return new Scaling(
                Tensor.floats(elements, i -> Double.isNaN(level[i]) ? usualLevel : level[i]),
                Tensor.floats(
                        elements,
                        i -> Double.isNaN(level[i])
                                ? usualUnit
                                : Double.isNaN(unit[i])
                                        ? Math.min(usualUnit, 0.01 * Math.max(1, Math.abs(level[i])))
                                        : unit[i]));
    }

    /** That of the median series, so that the offsets between series do not count as variation. */
    public static Scaling typical(List<List<float[]>> series, int elements) {
        List<Scaling> each = sample(series, SAMPLED_SERIES).stream()
                .map(frames -> of(frames, elements))
                .toList();
        return new Scaling(
                Tensor.floats(elements, i -> Medians.upper(each.stream().mapToDouble(one -> one.level[i]), 0)),
                Tensor.floats(elements, i -> Medians.upper(each.stream().mapToDouble(one -> one.unit[i]), 1)));
    }

    /** Whether one element here resembles one of another scaling. */
    public boolean resembles(int element, Scaling other, int theirs) {
        return only(element).resembles(other.only(theirs));
    }

    /** This one, but for the elements that have moved far. Those take the fresh level and unit. */
    public Scaling updated(Scaling fresh) {
        return new Scaling(
                Tensor.floats(level.length, i -> (resembles(i, fresh, i) ? this : fresh).level[i]),
                Tensor.floats(level.length, i -> (resembles(i, fresh, i) ? this : fresh).unit[i]));
    }

    private Scaling only(int element) {
        return new Scaling(new float[] {level[element]}, new float[] {unit[element]});
    }

    /** From a series' last frames. An element with few readings in them leans on this scaling. */
    public Scaling recent(List<float[]> frames) {
        return own(frames.subList(Math.max(0, frames.size() - RECENT_FRAMES), frames.size()));
    }

    /** The same from all of these frames. */
    public Scaling own(List<float[]> last) {
        Scaling recent = new Scaling(level.clone(), unit.clone());
        for (int i = 0; i < level.length; i++) {
            TrimmedMoments trimmed = TrimmedMoments.of(last, i);
            if (trimmed.count > 0) {
                recent.level[i] = (float) trimmed.mean;
            }
            if (varies(trimmed.mean, trimmed.deviation)) {
                double trust = Math.min(1, (trimmed.count - 1) / (TRUSTED_READINGS - 1));
                recent.unit[i] = (float) (Math.pow(trimmed.deviation, trust) * Math.pow(unit[i], 1 - trust));
            }
        }
        return recent;
    }

    /** Whether what was learned under one of the two suits the other. */
    public boolean resembles(Scaling other) {
        double shift = 0;
        double stretch = 0;
        for (int i = 0; i < level.length; i++) {
            shift += Math.pow((other.level[i] - level[i]) / unit[i], 2) / level.length;
            stretch += Math.pow(Math.log(other.unit[i] / unit[i]), 2) / level.length;
        }
        return Math.sqrt(shift) < 0.5 && Math.sqrt(stretch) < 0.25;
    }

    /** NaN stays NaN. */
    public float standardize(int element, float value) {
        return (value - level[element]) / unit[element];
    }

    public float[] standardize(float[] frame) {
        float[] standardized = new float[frame.length];
        for (int i = 0; i < frame.length; i++) {
            standardized[i] = standardize(i, frame[i]);
        }
        return standardized;
    }

    public float restore(int element, float standardized) {
        return level[element] + unit[element] * standardized;
    }

    public float[] restore(float[] standardized) {
        float[] frame = new float[standardized.length];
        for (int i = 0; i < frame.length; i++) {
            frame[i] = restore(i, standardized[i]);
        }
        return frame;
    }

    private record TrimmedMoments(int count, double mean, double deviation) {
        /** Of an element's readings, without the wild ones. */
        static TrimmedMoments of(List<float[]> frames, int element) {
            int probes = Math.min(PROBES, frames.size());
            double[] some = new double[probes];
            int known = 0;
            for (int i = 0; i < probes; i++) {
                some[known] = frames.get(i * frames.size() / probes)[element];
                known += Double.isNaN(some[known]) ? 0 : 1;
            }
            Arrays.sort(some, 0, known);
            double range = known < 5 ? 0 : some[known - 1 - known / 5] - some[known / 5];
            double center = known == 0 ? 0 : some[known / 2];
            int count = 0;
            double sum = 0;
            double squares = 0;
            for (float[] frame : frames) {
                double offset = frame[element] - center;
                if (Math.abs(offset) <= (range > 0 ? WILD * range : Double.POSITIVE_INFINITY)) {
                    count++;
                    sum += offset;
                    squares += offset * offset;
                }
            }
            return new TrimmedMoments(
                    count, center + sum / count, Math.sqrt((squares - sum * sum / count) / (count - 1)));
        }
    }

    private static <T> List<T> sample(List<T> items, int most) {
        return items.size() <= most
                ? items
                : new SplittableRandom(0)
                        .ints(most, 0, items.size())
                        .mapToObj(items::get)
                        .toList();
    }

    /** Whether a deviation is more than the rounding of a float of this size. */
    private static boolean varies(double mean, double deviation) {
        return deviation > Math.max(1e-7 * Math.abs(mean), 1e-30);
    }

    /** Drops what lies far outside the middle 98% of sorted values. */
    private static double[] trimmed(double[] sorted) {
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
}
