package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import tfm.core.definition.HolidaySettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.quantile.MarginalModel;
import tfm.core.forecast.quantile.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;

/** A member is each value's quantile function at a draw of the copula. The point forecast is the median. */
public final class QuantileForecaster extends FlowForecaster {
    private final MarginalModel marginals;
    private final Copula copula;
    private final Calibration calibration;

    public QuantileForecaster(MarginalModel marginals, Copula copula, Calibration calibration) {
        super(marginals.stream().values());
        this.marginals = marginals;
        this.copula = copula;
        this.calibration = calibration;
    }

    public MarginalModel marginals() {
        return marginals;
    }

    public Copula copula() {
        return copula;
    }

    public Calibration calibration() {
        return calibration;
    }

    /** The holidays are those of the definition that is given, so that a longer list needs no refit. */
    @Override
    public Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        StreamDefinition own = marginals.stream().definition();
        HolidaySettings holidays = definition.holidays();
        return Objects.equals(holidays, own.holidays())
                ? super.forecast(definition, origin, members, seed)
                : new QuantileForecaster(marginals.under(own.with(holidays)), copula, calibration)
                        .forecast(definition, origin, members, seed);
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Marginals all = marginals.at(origin);
        if (members == 0) {
            // The recent errors cost more than the point forecast, so they wait until quantiles are asked for.
            return new Scenarios(
                    all.at(0),
                    new float[0][][],
                    levels -> calibrated(origin, all).at(levels));
        }
        Marginals calibrated = calibrated(origin, all);
        return new Scenarios(all.at(0), copula.members(calibrated, members, noise), calibrated::at);
    }

    @Override
    public List<Part> switchedOff() {
        Profiles profiles = marginals.detrending().profiles();
        return Arrays.stream(Part.values())
                .filter(part -> switch (part) {
                    case PROFILE -> profiles.count() > 0 && profiles.base() == Profiles.NONE;
                    case AUTOREGRESSION -> marginals.drift().shared().isOff();
                    case MODES -> marginals.drift().modes() == null;
                    case ACROSS -> marginals.drift().across() == null;
                    case NETWORK -> marginals.network() == null;
                    case FLOW -> copula.isGaussian();
                })
                .toList();
    }

    /** Before the last linear stage there is only a point forecast. */
    @Override
    public Optional<Forecaster> upTo(Part last) {
        LinearDrift drift = marginals.drift();
        MarginalModel linear = marginals.with((Parameters) null);
        return Optional.of(
                switch (last) {
                    case PROFILE -> new ProfileBaseline(marginals.detrending());
                    case AUTOREGRESSION ->
                        median(linear.with(new LinearDrift(drift.weights(), drift.shared(), null, null)));
                    case MODES ->
                        median(linear.with(new LinearDrift(drift.weights(), drift.shared(), drift.modes(), null)));
                    case ACROSS ->
                        new QuantileForecaster(
                                linear,
                                copula.gaussian(),
                                marginals.network() == null
                                        ? calibration
                                        : Calibration.none(calibration.spread().length));
                    case NETWORK -> new QuantileForecaster(marginals, copula.gaussian(), calibration);
                    case FLOW -> this;
                });
    }

    private static Forecaster median(MarginalModel model) {
        return (origin, members, noise) -> Scenarios.ofPoint(model.at(origin).at(0), members);
    }

    private Marginals calibrated(Origin origin, Marginals all) {
        return calibration.apply(marginals, origin, all);
    }
}
