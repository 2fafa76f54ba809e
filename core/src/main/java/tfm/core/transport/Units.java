package tfm.core.transport;

import java.util.ArrayList;
import java.util.List;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Scaling;

/**
 * Between the user's values and those that a flow works in. They are the same, except under {@code scaling: recent}:
 * there the flow sees each frame standardized by its series' last frames, and learns no series' level or scale.
 *
 * @param usual the scaling of a typical series, for a frame that belongs to none
 */
public record Units(Scaling usual, boolean recent) {
    /** In training a series' scaling is renewed only this often, once it has settled. */
    private static final int HOP = 8;

    /** Of series of frames, oldest first. */
    public static Units of(StreamDefinition definition, List<List<float[]>> series) {
        int values = series.get(0).get(0).length;
        return definition.scalesRecently() ? new Units(Scaling.typical(series, values), true) : plain(values);
    }

    public static Units plain(int values) {
        return new Units(Scaling.identity(values), false);
    }

    /** The scaling of the last of these frames of one series. */
    public Scaling after(List<float[]> frames) {
        return recent ? usual.recent(frames) : usual;
    }

    /** A series as the flow sees it. */
    public List<float[]> standardized(List<float[]> series) {
        if (!recent) {
            return series;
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
