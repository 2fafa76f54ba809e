package tfm.core.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Scaling;
import tfm.core.spectrum.Basis;
import tfm.core.statistics.Medians;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/**
 * Between the user's values and those that a flow works in. Under {@code scaling: recent} the flow sees each frame
 * standardized by its series' last frames, and learns no series' level or scale. Otherwise it sees the values as they are,
 * except for those that would swamp the rest, or be swamped, in a mode that they share.
 *
 * @param usual under {@code scaling: recent} that of a typical series, for a frame that belongs to none
 */
public record Units(Scaling usual, boolean recent) {
    /** In training a series' scaling is renewed only this often, once it has settled. */
    private static final int HOP = 8;

    /** Deviations within this factor of the median one are left alone, since their sizes say how much they matter. */
    private static final double TOLERATED = 16;

    /** Of series of frames, oldest first. */
    public static Units of(StreamDefinition definition, List<List<float[]>> series) {
        int values = series.get(0).get(0).length;
        if (definition.scalesRecently()) {
            return new Units(Scaling.typical(series, values), true);
        }
        return rescalesValues(definition, values)
                ? balanced(deviations(series.stream().flatMap(List::stream).toList(), values))
                : plain(values);
    }

    /** Rescaled values would leave a truncated basis' span, and flows on edges their Hodge parts. */
    public static boolean rescalesValues(StreamDefinition definition, int values) {
        int elements = values / definition.channels();
        return definition.domain().order() == 0
                && Basis.modeCount(elements, definition.domain().modes()) == elements;
    }

    /** Wild readings do not count for a value of usual size. But one that is mostly 0 has nothing else, and would swamp the rest if it were magnified. */
    private static float[] deviations(List<float[]> frames, int values) {
        float[] trimmed = Scaling.of(frames, values).unit();
        double usual = Medians.upper(IntStream.range(0, values).mapToDouble(i -> trimmed[i]), 1);
        return Tensor.floats(values, i -> {
            double whole = trimmed[i] >= usual
                    ? 0
                    : Moments.of(frames.stream().mapToDouble(frame -> frame[i]).filter(Double::isFinite))
                            .deviation();
            return whole > trimmed[i] ? Math.min(usual, whole) : trimmed[i];
        });
    }

    /** By powers of four, which are exact, and seldom change from one refit to the next. */
    private static Units balanced(float[] deviations) {
        float[] sorted = deviations.clone();
        Arrays.sort(sorted);
        float[] unit = Tensor.floats(sorted.length, i -> {
            double size = Math.log(deviations[i] / sorted[sorted.length / 2]);
            // A large value stays as large as is tolerated, since it also counts most in a distance.
            double excess = size > 0 ? size - Math.log(TOLERATED) : size;
            return Math.abs(size) <= Math.log(TOLERATED) ? 1 : Math.pow(4, Math.rint(excess / Math.log(4)));
        });
        return new Units(new Scaling(new float[unit.length], unit), false);
    }

    public static Units plain(int values) {
        return new Units(Scaling.identity(values), false);
    }

    /** The scaling of the last of these frames of one series. */
    public Scaling after(List<float[]> frames) {
        return recent ? usual.recent(frames) : usual;
    }

    /** Frames in these units as they are in other ones. Under {@code scaling: recent} all flows see the same. */
    public float[][] converted(float[][] frames, Units other) {
        return recent
                ? frames
                : Arrays.stream(frames)
                        .map(usual::restore)
                        .map(other.usual::standardize)
                        .toArray(float[][]::new);
    }

    /** A series as the flow sees it. */
    public List<float[]> standardized(List<float[]> series) {
        if (!recent) {
            return Arrays.equals(usual.unit(), plain(usual.unit().length).usual.unit())
                    ? series
                    : series.stream().map(usual::standardize).toList();
        }
        List<float[]> standardized = new ArrayList<>();
        Scaling scaling = usual;
        for (int i = 0; i < series.size(); i++) {
            scaling = i < HOP * HOP || i % HOP == 0 ? after(series.subList(0, i + 1)) : scaling;
            standardized.add(scaling.standardize(series.get(i)));
        }
        return standardized;
    }
}
