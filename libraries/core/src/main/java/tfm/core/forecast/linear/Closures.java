package tfm.core.forecast.linear;

import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;

/** Finds busy elements that have dropped to the lower bound, such as a station that was closed. No regression has seen enough of those. */
public final class Closures {
    /** A run of zeros is a closure once the profile expected at least this many counts in it. */
    private static final float MISSED_COUNTS = 25;

    /** The same for other readings, in units. Times at which less than one is usual do not count. */
    private static final float MISSED_UNITS = 1.5f;

    /** The bound is out of a value's reach if its lowest reading stayed above it by this share of that reading's distance from its level. */
    private static final float CLEARANCE = 0.1f;

    private Closures() {}

    /** The chance that a closure of so many frames lasts through a step. Its length has a Pareto tail, so a long one goes on longer. */
    public static double lasts(int frames, int step) {
        return Math.sqrt(frames / (frames + step + 1.0));
    }

    /** For each value, how many of its newest readings belong to a closure. Those become gaps in the frames, which are newest first. */
    static int[] remove(
            float[][] frames,
            Origin origin,
            StreamDefinition definition,
            ProfileReader profiles,
            Scaling scaling,
            Tolerances tolerances) {
        float lowest = definition.kind().lowest();
        int[] closed = new int[scaling.unit().length];
        float[][] lows = new float[frames.length][];
        for (int i = 0; i < closed.length; i++) {
            float busy = definition.kind().counts() ? 1 : scaling.unit()[i];
            float missed = 0;
            int run = 0;
            int lag = 0;
            for (; lag < frames.length && !(Math.abs(frames[lag][i] - lowest) > 0); lag++) {
                if (frames[lag][i] == lowest) {
                    run++;
                    if (profiles.base(-1 - lag)[i] - lowest >= busy) {
                        lows[lag] = lows[lag] == null ? profiles.low(-1 - lag) : lows[lag];
                        missed += lows[lag][i] - lowest >= busy ? (lows[lag][i] - lowest) / busy : 0;
                    }
                }
            }
            boolean unheardOf = run > 0
                    && tolerances.lowest()[i] - scaling.standardize(i, lowest)
                            > CLEARANCE * -tolerances.lowest()[i];
            if (definition.kind().counts() ? missed >= MISSED_COUNTS : missed >= MISSED_UNITS || unheardOf) {
                closed[i] = run + (lag == frames.length ? earlier(origin, definition, i, lag) : 0);
                for (int gap = 0; gap < lag; gap++) {
                    frames[gap][i] = Float.NaN;
                }
            }
        }
        return closed;
    }

    /** How many more readings at the bound lie before the context. It looks one horizon back, which is enough to keep the median there. */
    private static int earlier(Origin origin, StreamDefinition definition, int value, int context) {
        return (int) IntStream.range(context, definition.requireForecast().horizon())
                .mapToObj(lag -> origin.past(origin.slot() - 1 - lag))
                .filter(frame -> frame != null && !Float.isNaN(frame[value]))
                .takeWhile(frame -> frame[value] == definition.kind().lowest())
                .count();
    }
}
