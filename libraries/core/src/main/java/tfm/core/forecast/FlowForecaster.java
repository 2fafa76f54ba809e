package tfm.core.forecast;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.Calibration;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/** A fitted forecaster, made of three parts. A member is each value's calibrated quantile function at a score of the dependence, and the point forecast is the median. */
public class FlowForecaster implements Forecaster {
    /** Of a what-if: the share of the distance to the given scores that may be left. */
    private static final double TOLERANCE = 0.01;

    private final MarginalModel marginals;
    private final Calibration calibration;
    private final Dependence dependence;
    private final @Nullable TrialMemo memo;

    public FlowForecaster(MarginalModel marginals, Calibration calibration, Dependence dependence) {
        this(marginals, calibration, dependence, null);
    }

    private FlowForecaster(
            MarginalModel marginals, Calibration calibration, Dependence dependence, @Nullable TrialMemo memo) {
        this.marginals = marginals;
        this.calibration = calibration;
        this.dependence = dependence;
        this.memo = memo;
    }

    public MarginalModel marginals() {
        return marginals;
    }

    public Calibration calibration() {
        return calibration;
    }

    public Dependence dependence() {
        return dependence;
    }

    @Override
    public Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        Forecaster current = (from, count, noise) -> under(definition).draw(from, count, noise);
        return current.forecast(
                definition.assumingAtMost(marginals.stream().definition().assume()),
                origin.readings(definition, marginals.stream().values()),
                members,
                seed);
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Marginals plain = marginals.at(origin);
        if (members == 0 && hasQuantiles()) {
            // The recent errors cost more than the point forecast, so they wait until quantiles are asked for.
            return new Scenarios(plain.at(0), new float[0][][], () -> calibrated(origin, plain))
                    .doubting(plain.doubted());
        }
        Marginals all = calibrated(origin, plain);
        float[][][] paths = all.restore(dependence.scores(origin, all, members, noise));
        return (hasQuantiles() ? new Scenarios(plain.at(0), paths, () -> all) : new Scenarios(plain.at(0), paths))
                .doubting(plain.doubted());
    }

    @Override
    public boolean hasQuantiles() {
        return dependence.keepsMarginals();
    }

    @Override
    public FlowForecaster remembering(Supplier<TrialMemo> trials) {
        return new FlowForecaster(marginals, calibration, dependence, trials.get());
    }

    @Override
    public Forecaster given(StreamDefinition definition, float[][] values) {
        return (origin, members, noise) -> under(definition).follow(origin, members, noise, values);
    }

    @Override
    public boolean isFragile() {
        return marginals.isFragile();
    }

    @Override
    public Forecaster fedBack(Origin origin) {
        return new FlowForecaster(
                marginals.fedBack(), calibration.fedBack(marginals), dependence.continuing(() -> recentScores(origin)));
    }

    @Override
    public float[] usualErrors() {
        return marginals.usualErrors();
    }

    @Override
    public List<Duration> seasons() {
        return marginals.stream().definition().requireForecast().knownSeasons();
    }

    @Override
    public List<Part> switchedOff() {
        return Part.of(marginals.stream().definition()).stream()
                .filter(part -> part == Part.FLOW ? dependence.isGaussian() : marginals.lacks(part))
                .toList();
    }

    /** Before the last linear stage there is only a point forecast. The calibration is that of the network, if there is one. */
    @Override
    public Optional<Forecaster> upTo(Part last) {
        boolean calibrated = last != Part.ACROSS || marginals.lacks(Part.NETWORK);
        return marginals
                .upTo(last)
                .map(partial -> last.hasSpread()
                        ? new FlowForecaster(
                                partial,
                                calibrated ? calibration : ErrorCalibration.none(horizon()),
                                last == Part.FLOW ? dependence : dependence.gaussian())
                        : (origin, members, noise) ->
                                Scenarios.ofPoint(partial.at(origin).at(0), members));
    }

    /** With the holidays of a definition, so that a longer list needs no refit. */
    private FlowForecaster under(StreamDefinition definition) {
        StreamDefinition own = marginals.stream().definition();
        return Objects.equals(definition.holidays(), own.holidays())
                ? this
                : new FlowForecaster(marginals.under(own.with(definition.holidays())), calibration, dependence, memo);
    }

    private Scenarios follow(Origin origin, int members, Noise noise, float[][] given) {
        Marginals all = calibrated(origin, marginals.at(origin));
        SplittableRandom ties = new SplittableRandom(origin.time(0).toEpochMilli());
        float[][] scores = all.scores(
                given,
                Arrays.stream(given)
                        .map(frame -> Tensor.floats(
                                frame.length, i -> Float.isNaN(frame[i]) ? 0 : Marginals.scoreOf(ties.nextDouble())))
                        .toArray(float[][]::new));
        float[][][] point = new float[1][given.length][given[0].length];
        float[][][] paths = dependence.scores(origin, all, members, noise);
        List.of(point, paths).forEach(some -> dependence.condition(some, scores, TOLERANCE));
        return new Scenarios(all.restore(point)[0], all.restore(paths)).doubting(all.doubted());
    }

    /** Of the first step, at the origins whose history is kept. A fragile model only filters its errors, so for it the readings themselves say more. */
    private float[][] recentScores(Origin origin) {
        int values = marginals.stream().values();
        Noise ties = new Noise(0);
        return LongStream.range(origin.slot() - RecentErrors.REACH, origin.slot())
                .filter(slot -> origin.past(slot) != null)
                .mapToObj(slot -> new Origin(origin.history(), slot))
                .map(earlier -> isFragile()
                        ? earlier.future(1, values)[0]
                        : marginals.at(earlier, new int[] {0})
                                .scores(
                                        earlier.future(1, values),
                                        ties.tensor(1, 1, values).items())[0])
                .toArray(float[][]::new);
    }

    private Marginals calibrated(Origin origin, Marginals plain) {
        return calibration.apply(marginals, origin, plain, memo == null ? new TrialMemo(horizon()) : memo);
    }

    private int horizon() {
        return marginals.stream().definition().requireForecast().horizon();
    }
}
