package tfm.core.forecast.linear;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.covariate.EffectReader;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.statistics.Medians;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * Takes the profile and the level out of the frames before an origin. Training, files and the topology all read their
 * history here.
 *
 * @param randomWalk whether the deviations are like a random walk, so that they are taken from the last one
 * @param effects one for each covariate
 */
public record Detrending(
        SignalStream stream, Scaling scaling, Profiles profiles, boolean randomWalk, List<Effect> effects) {
    /** A reading so many units from the others is a fault, or the start of a new level. */
    public static final float WILD = 20;

    /** How far {@code scaling: recent} looks back. The drift returns to that level, so its noise is in every forecast. */
    public static final int RECENT_FRAMES = 1024;

    /** A median needs so many readings to tell a wild one from the others. */
    public static final int FEWEST_FRAMES = 3;

    /** With covariates that do nothing. */
    public Detrending(SignalStream stream, Scaling scaling, Profiles profiles, boolean randomWalk) {
        this(
                stream,
                scaling,
                profiles,
                randomWalk,
                Collections.nCopies(stream.definition().covariates().size(), Effect.off(new float[0])));
    }

    /** With another definition's bounds and holidays. */
    public Detrending under(StreamDefinition definition) {
        return new Detrending(stream.under(definition), scaling, profiles.under(definition), randomWalk, effects);
    }

    public Context at(Origin origin) {
        StreamDefinition definition = stream.definition();
        int values = stream.values();
        Scaling usual = definition.scalesRecently() ? scaling.own(origin.recent(RECENT_FRAMES)) : scaling;
        float[][] frames =
                new float[Math.max(FEWEST_FRAMES, definition.requireForecast().context())][];
        for (int lag = 0; lag < frames.length; lag++) {
            float[] frame = origin.past(origin.slot() - 1 - lag);
            frames[lag] = frame == null ? Tensor.floats(values, i -> Float.NaN) : frame.clone();
        }
        float[] medians = Medians.ofColumns(frames);
        ProfileReader reader = new ProfileReader(
                stream,
                profiles,
                new EffectReader(stream, effects, origin, usual),
                usual,
                bound(usual, medians, -1),
                bound(usual, medians, 1));
        int[] closed = Closures.remove(frames, origin, definition, reader, usual);
        double[][] deviations = new double[frames.length][values];
        float[][] rounded = new float[frames.length][values];
        for (int lag = 0; lag < frames.length; lag++) {
            float[] base = reader.base(-1 - lag);
            for (int i = 0; i < values; i++) {
                deviations[lag][i] = ((double) frames[lag][i] - base[i]) / usual.unit()[i];
                rounded[lag][i] = (float) deviations[lag][i];
            }
        }
        Context context = new Context(
                origin,
                usual,
                reader,
                Arrays.stream(frames).map(usual::standardize).toArray(float[][]::new),
                deviations,
                new float[values],
                usual.standardize(medians),
                new float[values],
                closed,
                definition.counts());
        float[] typical = Medians.ofColumns(rounded);
        for (int i = 0; i < values; i++) {
            clean(context, i, Math.abs(typical[i]) <= WILD ? typical[i] : fallbackMedian(rounded, i, typical[i]));
        }
        for (int lag = 0; context.counts() && lag < frames.length; lag++) {
            float[] size = context.size(-1 - lag);
            for (int i = 0; i < values; i++) {
                deviations[lag][i] = Float.isNaN(context.readings()[lag][i]) && lag + 1 < frames.length
                        ? deviations[lag][i] / Math.max(1, size[i])
                        : deviations[lag][i] / size[i];
            }
        }
        return context;
    }

    /** For a median deviation that is wild or NaN. Fewer than three deviations are padded with zeros, so that one outlier cannot be the median. */
    private static float fallbackMedian(float[][] deviations, int value, float median) {
        float[] known = new float[FEWEST_FRAMES];
        int count = 0;
        for (int lag = 0; lag < deviations.length && count < FEWEST_FRAMES; lag++) {
            if (!Float.isNaN(deviations[lag][value])) {
                known[count++] = deviations[lag][value];
            }
        }
        return count < FEWEST_FRAMES ? Medians.of(known, 1) : median;
    }

    /** Drops a lone wild reading and caps a run of them, fills the gaps, and takes the shift out. */
    private void clean(Context context, int value, float median) {
        double[][] deviations = context.deviations();
        double last = median;
        boolean wasWild = false;
        int gaps = 0;
        for (int lag = deviations.length - 1; lag >= 0; lag--) {
            double deviation = deviations[lag][value];
            boolean wild = Math.abs(deviation - median) > WILD;
            if (Double.isNaN(deviation) || (wild && !wasWild)) {
                context.readings()[lag][value] = Float.NaN;
                gaps++;
            } else {
                last = wild ? median + Math.copySign(WILD, deviation - median) : deviation;
            }
            wasWild = wild;
            deviations[lag][value] = last;
        }
        // A median over about three units from the profile is a level shift, and from twice that on it is followed
        // fully.
        double followed = Math.max(0, Math.min(1, Math.abs(median) / (2 + 3 / Math.sqrt(deviations.length)) - 1));
        context.shift()[value] = (float) (randomWalk ? last : followed * median);
        context.missing()[value] = (float) gaps / deviations.length;
        for (double[] frame : deviations) {
            frame[value] -= context.shift()[value];
        }
    }

    /** Far below or above both the usual and the present level. */
    private static float[] bound(Scaling usual, float[] medians, int side) {
        return Tensor.floats(
                medians.length,
                i -> (side * (medians[i] - usual.level()[i]) > 0 ? medians[i] : usual.level()[i])
                        + side * WILD * usual.unit()[i]);
    }
}
