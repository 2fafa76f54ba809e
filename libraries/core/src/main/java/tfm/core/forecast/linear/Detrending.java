package tfm.core.forecast.linear;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;

/**
 * What is taken out of the frames before an origin, so that the deviations are left. Training, files and the topology all read their history here.
 *
 * @param effects one for each covariate, and perhaps then that of the day of the month
 */
public record Detrending(
        SignalStream stream,
        Scaling scaling,
        Profiles profiles,
        List<Effect> effects,
        Level level,
        Tolerances tolerances) {
    /** A fit learns nothing more from a miss of more units than this, and a profile nothing from such a reading. */
    public static final float WILD = 20;

    /** How far {@code scaling: recent} looks back. The drift returns to that level, so its noise is in every forecast. */
    public static final int RECENT_FRAMES = 1024;

    /** It takes three readings to tell a wild one from the others. */
    public static final int FEWEST_FRAMES = 3;

    /** The profiles alone. */
    public Detrending(SignalStream stream, Scaling scaling, Profiles profiles) {
        this(
                stream,
                scaling,
                profiles,
                Collections.nCopies(stream.definition().covariates().size(), Effect.off(new float[0])),
                Level.STEADY,
                Tolerances.none(stream.values()));
    }

    /** With another definition's bounds and holidays. */
    public Detrending under(StreamDefinition definition) {
        return new Detrending(
                stream.under(definition), scaling, profiles.under(definition), effects, level, tolerances);
    }

    public Detrending with(List<Effect> others) {
        return new Detrending(stream, scaling, profiles, others, level, tolerances);
    }

    public Detrending with(Level other, Tolerances ordinary) {
        return new Detrending(stream, scaling, profiles, effects, other, ordinary);
    }

    /** That of the stream, or under {@code scaling: recent} that of a series with these frames. */
    public Scaling scalingOf(Supplier<List<float[]>> frames) {
        return stream.definition().scalesRecently() ? scaling.own(frames.get()) : scaling;
    }

    public boolean wanders() {
        return level.equals(Level.WANDERING);
    }

    /** The deviations as they were read. */
    public Track track(Origin origin) {
        return new Preparation(this, origin).track();
    }

    public Context at(Origin origin) {
        return new Preparation(this, origin).context();
    }
}
