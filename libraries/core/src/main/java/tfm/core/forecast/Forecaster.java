package tfm.core.forecast;

import java.util.List;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.Origin;

/** Draws joint scenarios. The result depends on nothing but the model, the history before the origin, and the seed. */
public interface Forecaster {
    /** The first members are the same however many are asked for. */
    Scenarios draw(Origin origin, int members, Noise noise);

    /** The forecast that a definition asks for: its number of members, inside its bounds. */
    default Scenarios forecast(StreamDefinition definition, Origin origin, long seed) {
        return forecast(definition, origin, definition.requireForecast().members(), seed);
    }

    /** With another number of members. The point forecast needs none. */
    default Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        if (members < 0) {
            throw new InputException("the number of members is " + members + ", but cannot be negative");
        }
        // The time is part of the noise, so that one seed serves a whole backtest without repeating its draws.
        Noise noise = Noise.of(seed, origin.time(0).toEpochMilli());
        return draw(origin, members, noise).bounded(definition);
    }

    /** How many slots before an origin any forecaster of this definition reads. Older frames can be dropped. */
    static long reach(StreamDefinition definition) {
        int context =
                Math.max(Detrending.FEWEST_FRAMES, definition.requireForecast().context());
        long inputs = Math.max(
                Profiles.reach(definition) + context + 1, definition.scalesRecently() ? Detrending.RECENT_FRAMES : 0);
        return Math.max(
                Baseline.reach(definition.requireForecast()),
                RecentErrors.REACH
                        + Math.max(
                                Math.max(
                                        RecentErrors.SPACING,
                                        definition.requireForecast().horizon()),
                                inputs));
    }

    /** The seed of a series at an origin, so that a retry gives the same forecast. */
    static long seed(String stream, String series, Origin origin) {
        return Hashes.seed(List.of(stream, series, origin.time(0).toEpochMilli()));
    }
}
