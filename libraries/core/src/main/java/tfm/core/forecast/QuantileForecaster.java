package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.dependence.Conditioning;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.tensor.Tensor;

/** A member is each value's quantile function at a draw of the copula. The point forecast is the median. */
public final class QuantileForecaster extends FlowForecaster {
    /** How much larger a fragile autoregression's errors are after a gap. */
    private static final float FRAGILE = 3;

    private static final double MOST_STRETCH = 4;

    private final QuantileModel marginals;
    private final Copula copula;
    private final ErrorCalibration calibration;
    private final @Nullable TrialMemo memo;

    public QuantileForecaster(QuantileModel marginals, Copula copula, ErrorCalibration calibration) {
        this(marginals, copula, calibration, null);
    }

    private QuantileForecaster(
            QuantileModel marginals, Copula copula, ErrorCalibration calibration, @Nullable TrialMemo memo) {
        super(marginals.stream().values());
        this.marginals = marginals;
        this.copula = copula;
        this.calibration = calibration;
        this.memo = memo;
    }

    /** For one series, whose forecasts then share their work. */
    public QuantileForecaster remembering(TrialMemo trials) {
        return new QuantileForecaster(marginals, copula, calibration, trials);
    }

    @Override
    public QuantileModel marginals() {
        return marginals;
    }

    @Override
    public boolean hasWeights() {
        return marginals.network() != null;
    }

    public Copula copula() {
        return copula;
    }

    public ErrorCalibration calibration() {
        return calibration;
    }

    @Override
    public Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        QuantileForecaster current = under(definition);
        return current.equals(this)
                ? super.forecast(definition, origin, members, seed)
                : current.forecast(definition, origin, members, seed);
    }

    /** With the holidays of a definition, so that a longer list needs no refit. */
    QuantileForecaster under(StreamDefinition definition) {
        StreamDefinition own = marginals.stream().definition();
        return Objects.equals(definition.holidays(), own.holidays())
                ? this
                : new QuantileForecaster(marginals.under(own.with(definition.holidays())), copula, calibration, memo);
    }

    @Override
    public Forecaster given(StreamDefinition definition, float[][] values) {
        return (origin, members, noise) -> under(definition).draw(origin, members, noise, values);
    }

    private Scenarios draw(Origin origin, int members, Noise noise, float[][] given) {
        Marginals all = calibrated(origin, marginals.at(origin));
        SplittableRandom ties = new SplittableRandom(origin.time(0).toEpochMilli());
        float[][] scores = IntStream.range(0, given.length)
                .mapToObj(step -> Tensor.floats(
                        given[step].length,
                        value -> Float.isNaN(given[step][value])
                                ? Float.NaN
                                : all.score(value, step, given[step][value], ties)))
                .toArray(float[][]::new);
        float[][][] point = new float[1][given.length][given[0].length];
        float[][][] paths = copula.scores(all, members, noise);
        for (float[][][] some : List.of(point, paths)) {
            Conditioning.apply(copula, some, scores);
            Arrays.stream(some).forEach(all::restore);
        }
        return new Scenarios(point[0], paths);
    }

    /**
     * Whether its autoregression magnifies whatever in a member is not exactly like a real series, as that of a band-passed signal does.
     * Then members can be fed back only one step at a time.
     */
    boolean isFragile() {
        return marginals.start().gapFactor() > FRAGILE;
    }

    /**
     * For frames that it has made itself, whose errors say nothing. The real errors of a fragile autoregression follow each other, so drawn ones
     * are stretched until they sustain the signal's variance.
     */
    QuantileForecaster fedBack() {
        float[] spread = calibration.spread().clone();
        LinearQuantiles start = marginals.start();
        if (isFragile() && !marginals.detrending().randomWalk()) {
            spread[0] = (float) Math.max(
                    1 / MOST_STRETCH,
                    Math.min(
                            MOST_STRETCH,
                            Math.sqrt(Math.PI / 2)
                                    * start.silentError()
                                    / start.firstDeviation()
                                    / marginals.drift().shared().gain()));
        }
        return new QuantileForecaster(marginals, copula, new ErrorCalibration(spread, 0));
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Marginals all = marginals.at(origin);
        if (members == 0) {
            // The recent errors cost more than the point forecast, so they wait until quantiles are asked for.
            AtomicReference<Marginals> once = new AtomicReference<>();
            return new Scenarios(
                    all.at(0),
                    new float[0][][],
                    levels -> once.updateAndGet(known -> known == null ? calibrated(origin, all) : known)
                            .at(levels));
        }
        Marginals calibrated = calibrated(origin, all);
        return new Scenarios(all.at(0), copula.members(calibrated, members, noise), calibrated::at);
    }

    @Override
    public List<Part> switchedOff() {
        Profiles profiles = marginals.detrending().profiles();
        return Part.of(marginals.stream().definition()).stream()
                .filter(part -> switch (part) {
                    case PROFILE -> profiles.count() > 0 && profiles.base() == Profiles.NONE;
                    case COVARIATES -> marginals.detrending().effects().stream().allMatch(Effect::isOff);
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
        Detrending detrending = marginals.detrending();
        QuantileModel linear = marginals.with((Parameters) null);
        return Optional.of(
                switch (last) {
                    case PROFILE ->
                        new ProfileBaseline(new Detrending(
                                detrending.stream(),
                                detrending.scaling(),
                                detrending.profiles(),
                                detrending.randomWalk()));
                    case COVARIATES -> new ProfileBaseline(detrending);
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
                                        : ErrorCalibration.none(calibration.spread().length));
                    case NETWORK -> new QuantileForecaster(marginals, copula.gaussian(), calibration);
                    case FLOW -> this;
                });
    }

    private static Forecaster median(QuantileModel model) {
        return (origin, members, noise) -> Scenarios.ofPoint(model.at(origin).at(0), members);
    }

    private Marginals calibrated(Origin origin, Marginals all) {
        return memo == null
                ? calibration.apply(marginals, origin, all)
                : calibration.apply(marginals, origin, all, memo);
    }
}
