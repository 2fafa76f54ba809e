package tfm.learning.forecast;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.PointForecast;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.quantile.Checkpoint;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.model.Fingerprints;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.score.Evaluation;
import tfm.core.score.JointSpread;
import tfm.core.score.Scores;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.learning.Split;
import tfm.learning.forecast.linear.Effort;
import tfm.learning.gate.Verdict;
import tfm.learning.optimizer.KappaSearch;

/**
 * Fits a forecaster part by part: the profiles and the linear drift, the network, and the copula. The spread is calibrated
 * and scored with the network as it was before it trained on the validation frames, and with drifts that left those out.
 */
public final class ForecastFit {
    /** Where the network's two parts end, as shares of the training. The flow has the rest, and a search for κ takes its share from the network. */
    private static final double VALIDATED_END = 0.72;

    private static final double NETWORK_END = 0.88;
    private static final double SEARCH_SHARE = 0.25;

    /** The joint spread is measured on at least so many horizons, since one odd day can double it. */
    private static final int JOINT_HORIZONS = 12;

    private final Batches batches;
    private final Split split;
    private final @Nullable Model earlier;
    /** The earlier model, if it has the same elements and basis, so that its scaling and its flow can stay. */
    private final Optional<Model> alike;

    private final ScaledFit scaled;
    private final QuantileModel linear;

    /** Fits the linear parts. The model to go on from has the stream's recipe and a checkpoint, and perhaps other elements. */
    public ForecastFit(Batches batches, @Nullable Model earlier) {
        this.batches = batches;
        this.earlier = earlier;
        split = batches.split();
        SignalStream stream = batches.stream();
        alike = Optional.ofNullable(earlier)
                .filter(model -> model.stream()
                                .layout()
                                .id()
                                .equals(stream.layout().id())
                        && model.stream().basis().id().equals(stream.basis().id()));
        scaled = ScaledFit.of(
                batches,
                alike.flatMap(Model::checkpoint).map(Checkpoint::scaling).orElse(null));
        linear = scaled.linear().model();
    }

    /** Without a gradient step. */
    public Model linear() {
        Calibrated marginals = new Calibrated(linear);
        return model(
                batches.stream(),
                marginals,
                NetworkFit.Result.OFF,
                marginals.copulas(false).gaussian(batches.stream()));
    }

    public Model fit(StageTrainer training) {
        SignalStream asked = batches.stream();
        Recipe recipe = asked.recipe(Task.FORECAST);
        double share = recipe.choosesKappa() ? 1 - SEARCH_SHARE / NETWORK_END : 1;
        Parameters start = Optional.ofNullable(earlier)
                .flatMap(model -> model.checkpoint()
                        .map(checkpoint -> checkpoint.adopted(model.stream().layout(), linear)))
                .orElse(null);
        NetworkFit.Result network = start == null && !training.hasTime(share * VALIDATED_END)
                ? NetworkFit.Result.OFF
                : new NetworkFit(scaled, training).fit(start, share * VALIDATED_END, share * NETWORK_END);
        Calibrated marginals = new Calibrated(linear.with(network.validated()));
        CopulaFit copulas = marginals.copulas(recipe.steps() > 0 && training.hasTime(1));
        SignalStream stream = recipe.choosesKappa()
                ? KappaSearch.choose(
                        asked,
                        Task.FORECAST,
                        share * NETWORK_END,
                        NETWORK_END,
                        (candidate, from, to) -> marginals.jointError(copulas.fit(candidate, null, training, from, to)))
                : asked;
        Copula copula = copulas.fit(
                stream,
                alike.flatMap(model -> model.forecaster().dependence().resumable())
                        .orElse(null),
                training,
                NETWORK_END,
                1);
        training.progress().report(1, "calibrating");
        return model(stream, marginals, network, copula);
    }

    private Model model(SignalStream stream, Calibrated marginals, NetworkFit.Result network, Copula copula) {
        Copula calibrated = marginals.withJointSpread(copula);
        SeenFrames seen = earlier == null ? split.seen() : split.seen().after(earlier.seen());
        Set<Integer> fingerprints = Fingerprints.sample(IntStream.concat(
                seen.hashes().stream().mapToInt(Integer::intValue),
                Stream.concat(
                                split.series().stream(),
                                split.validation().stream().map(origin -> (ArrayHistory) origin.history()))
                        .distinct()
                        .flatMapToInt(Fingerprints::of)));
        return Model.of(
                stream,
                new FlowForecaster(
                        scaled.serving(linear.with(network.finalWeights())), marginals.calibration, calibrated),
                checkpoint(network.checkpoint()),
                new SeenFrames(seen.newest(), seen.bySeries(), fingerprints),
                marginals.score(calibrated).map(Verdict::named).orElse(Map.of()));
    }

    private @Nullable Checkpoint checkpoint(@Nullable Parameters weights) {
        int last = batches.stream().definition().requireForecast().horizon() - 1;
        Map<History, Instant> trained = split.training().stream()
                .collect(Collectors.toMap(Origin::history, origin -> origin.time(last), (older, newer) -> newer));
        return weights == null
                ? null
                : new Checkpoint(
                        weights,
                        linear.inputs(),
                        linear.linear().detrending().scaling(),
                        Collections.min(trained.values()));
    }

    /** Marginals that have not seen the validation frames, with the spread that those need. */
    private final class Calibrated {
        private final QuantileModel model;
        private final List<Origin> origins = Evaluation.affordable(batches.stream(), split.validation());
        private final ErrorCalibration calibration;

        Calibrated(QuantileModel model) {
            this.model = model;
            calibration = ErrorCalibration.of(
                    SpreadFit.of(batches.stream(), this::marginals, split.validation(), batches.independentOrigins()),
                    (origin, slots) -> PointForecast.of(unseen(origin), origin, slots),
                    batches.stream().values(),
                    origins);
        }

        CopulaFit copulas(boolean forFlow) {
            return new CopulaFit(batches, this::marginals, informed(), forFlow);
        }

        private List<Origin> informed() {
            Set<Origin> uninformed = scaled.linear().uninformed();
            List<Origin> informed = split.training().stream()
                    .filter(origin -> !uninformed.contains(scaled.scaled().apply(origin)))
                    .toList();
            return informed.isEmpty() ? split.training() : informed;
        }

        /** Steps that follow each other miss alike, but not wholly, so a horizon counts for more than one sum. */
        Copula withJointSpread(Copula copula) {
            SignalStream stream = batches.stream();
            int horizon = stream.definition().requireForecast().horizon();
            int affordable = (copula.isGaussian() ? 4 : 2) * origins.size();
            List<Origin> older = informed();
            int lacking = Math.max(
                    0,
                    Math.min(
                            older.size(),
                            JOINT_HORIZONS * horizon - split.validation().size()));
            List<Origin> some = Subsample.evenly(
                    Stream.concat(
                                    older.subList(older.size() - lacking, older.size()).stream(),
                                    split.validation().stream())
                            .distinct()
                            .toList(),
                    Math.max(4, Math.min(affordable, Effort.MEASURE.numbers() / stream.values() / horizon)));
            Function<Copula, Forecaster> forecaster = forecaster(some);
            double independent = Math.min(some.size(), batches.independentOrigins() + (double) lacking / horizon)
                    * Math.sqrt(horizon);
            return copula.with(
                    JointSpread.measure(
                            stream,
                            factors -> forecaster.apply(copula.with(factors, copula.drawn())),
                            some,
                            independent),
                    copula.drawn());
        }

        Optional<Scores> score(Copula copula) {
            return Evaluation.score(
                    batches.stream().definition(),
                    (origin, members, noise) ->
                            new FlowForecaster(unseen(origin), calibration, copula).draw(origin, members, noise),
                    origins);
        }

        /** For these origins alone, whose marginals it works out once for all copulas. */
        private Function<Copula, Forecaster> forecaster(List<Origin> some) {
            int horizon = batches.stream().definition().requireForecast().horizon();
            Map<Origin, Marginals> kept = Prefetcher.of(
                            batches.stream().values(),
                            some.size(),
                            i -> Map.entry(
                                    some.get(i),
                                    calibration.apply(
                                            unseen(some.get(i)),
                                            some.get(i),
                                            marginals(some.get(i)),
                                            new TrialMemo(horizon))))
                    .toList()
                    .stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
            return copula -> (origin, members, noise) -> {
                Marginals own = Objects.requireNonNull(kept.get(origin));
                return new Scenarios(own.at(0), own.restore(copula.scores(origin, own, members, noise)));
            };
        }

        /** A copula changes nothing of each value's own score. */
        double jointError(Copula copula) {
            return score(copula).map(Scores::jointGain).orElse(0.0);
        }

        private Marginals marginals(Origin origin) {
            return unseen(origin).at(origin);
        }

        private MarginalModel unseen(Origin origin) {
            return scaled.unseen(model, origin);
        }
    }
}
