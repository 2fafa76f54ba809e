package tfm.core.forecast;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.Assumption;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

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
        return draw(origin, members, noise)
                .bounded(
                        definition.assume() == Assumption.NOTHING
                                ? definition
                                : definition.yieldingTo(origin.recent(RecentErrors.REACH).stream()));
    }

    /** Whether it has quantiles of its own, which need no members. */
    default boolean hasQuantiles() {
        return false;
    }

    /** For one series, whose forecasts then share their work. */
    default Forecaster remembering(Supplier<TrialMemo> trials) {
        return this;
    }

    /**
     * This forecaster with members and a point forecast that follow some values. Throws {@link InputException} if it cannot do that.
     *
     * @param values as [step][value] for each step of its horizon, with NaN for the free ones
     */
    default Forecaster given(StreamDefinition definition, float[][] values) {
        throw new InputException("given values need a model that was fitted to these elements; fit or refit one");
    }

    /** Whether its members can be fed back only one step at a time. */
    default boolean isFragile() {
        return false;
    }

    /** For going on from an origin with frames that it has made itself. */
    default Forecaster fedBack(Origin origin) {
        return this;
    }

    /** Each value's mean error at the first step, over all training frames. Empty if it has no such number, as a count has none. */
    default float[] usualErrors() {
        return new float[0];
    }

    /** Those that it was fitted with. */
    default List<Duration> seasons() {
        return List.of();
    }

    /** The parts that its fit switched off. */
    default List<Part> switchedOff() {
        return List.of();
    }

    /** This forecaster without the parts that follow one. Empty if it is not made of such parts. */
    default Optional<Forecaster> upTo(Part last) {
        return Optional.empty();
    }

    /** How many slots before an origin any forecaster of this stream reads. Older frames can be dropped. */
    static long reach(SignalStream stream) {
        StreamDefinition definition = stream.definition();
        ForecastSettings settings = definition.requireForecast();
        Duration period = definition.requirePeriod();
        int context = Objects.requireNonNullElse(settings.fixedContext(), Collections.max(ForecastSettings.CONTEXTS));
        long seasons = SeasonLengths.possible(definition, stream.values()).stream()
                .mapToLong(season -> SeasonLengths.history(season, period).dividedBy(period))
                .max()
                .orElse(0);
        long inputs = Math.max(
                seasons + Math.max(Detrending.FEWEST_FRAMES, context) + 1,
                definition.scalesRecently() ? Detrending.RECENT_FRAMES : 0);
        return Math.max(
                Baseline.reach(settings),
                RecentErrors.REACH + Math.max(Math.max(RecentErrors.SPACING, settings.horizon()), inputs));
    }

    /** The seed of a series at an origin, so that a retry gives the same forecast. */
    static long seed(String stream, String series, Origin origin) {
        return Hashes.seed(List.of(stream, series, origin.time(0).toEpochMilli()));
    }
}
