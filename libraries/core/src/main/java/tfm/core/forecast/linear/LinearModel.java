package tfm.core.forecast.linear;

import tfm.core.history.Origin;

/** The parts of a forecaster that are solved in closed form: what deviations are taken from, and how they go on. */
public record LinearModel(Detrending detrending, LinearDrift drift) {
    public LinearForecast at(Origin origin, int... steps) {
        return drift.forecast(detrending.stream(), detrending.at(origin), steps);
    }
}
