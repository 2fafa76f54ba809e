package tfm.core.forecast.calibration;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import tfm.core.history.Origin;

/**
 * The trials of {@link RecentErrors} that later forecasts of one series will need again. It changes no result, as long as the model, the definition and
 * the covariates stay the same, and it is told of each frame that is written into the past. It is not thread-safe.
 */
public final class TrialMemo {
    /** About what a trial takes beside its values. */
    private static final int ENTRY_BYTES = 150;

    private final int horizon;

    /** By the slot of their origin. Empty where the series was silent. */
    private final NavigableMap<Long, Optional<RecentErrors.Trial>> trials = new TreeMap<>();

    /** The newest forecasts, by the slot of their origin. Each saves the model's run for its trial. */
    private final NavigableMap<Long, PointForecast> forecasts = new TreeMap<>();

    public TrialMemo(int horizon) {
        this.horizon = horizon;
    }

    /** The most that it takes, for frames of so many values. */
    public int bytes(int values) {
        int forecastRows = keepsForecasts() ? RecentErrors.SPACING * (2 * PointForecast.TRIED_STEPS + 1) : 0;
        return RecentErrors.REACH * (ENTRY_BYTES + 2 * Float.BYTES * values) + forecastRows * Float.BYTES * values;
    }

    /** Drops the trials that read this slot, or looked for it. */
    public void rewritten(long slot) {
        trials.tailMap(slot - horizon, false).clear();
        forecasts.tailMap(slot, false).clear();
    }

    void keep(Origin origin, PointForecast whole) {
        forecasts.headMap(origin.slot() - RecentErrors.SPACING, true).clear();
        if (keepsForecasts()) {
            forecasts.put(origin.slot(), whole.tried(origin));
        }
    }

    /** Only a horizon that has passed by its first trial is tried at the same steps each time. */
    private boolean keepsForecasts() {
        return horizon <= RecentErrors.SPACING;
    }

    Optional<PointForecast> forecastAt(long origin) {
        return Optional.ofNullable(forecasts.get(origin));
    }

    /** A trial whose horizon has not passed by {@code now} will have more steps next time, and is not kept. */
    Optional<RecentErrors.Trial> at(long origin, long now, Supplier<Optional<RecentErrors.Trial>> trial) {
        trials.headMap(now - RecentErrors.REACH).clear();
        return now - origin < horizon ? trial.get() : trials.computeIfAbsent(origin, absent -> trial.get());
    }
}
