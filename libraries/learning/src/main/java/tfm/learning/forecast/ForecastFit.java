package tfm.learning.forecast;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.Calibration;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.PointForecast;
import tfm.core.forecast.dependence.Dependence;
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
import tfm.core.stream.SignalStream;
import tfm.learning.Split;
import tfm.learning.gate.Verdict;
import tfm.learning.optimizer.KappaSearch;

/**
 * Fits a forecaster part by part: the profiles and the linear drift, the network, and the dependence. The spread is calibrated
 * and scored with the network as it was before it trained on the validation frames, and with drifts that left those out.
 */
public final class ForecastFit {
    /** The share of the network's training before it sees the validation frames. */
    private static final double VALIDATED_SHARE = 0.82;

    /** A search for κ takes this share from the network. */
    private static final double SEARCH_SHARE = 0.25;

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
        ErrorCalibration calibration = calibration(linear);
        DependenceFit dependence = dependence(linear, calibration, false);
        return model(batches.stream(), NetworkFit.Result.OFF, calibration, dependence.gaussian(), dependence.heldOut());
    }

    public Model fit(StageTrainer training) {
        SignalStream asked = batches.stream();
        Recipe recipe = asked.recipe(Task.FORECAST);
        double flowBegins = 1 - DependenceFit.share(asked, training.budget());
        boolean searches = recipe.choosesKappa() && flowBegins < 1;
        double networkEnds = flowBegins - (searches ? SEARCH_SHARE : 0);
        Parameters start = Optional.ofNullable(earlier)
                .flatMap(model -> model.checkpoint()
                        .map(checkpoint -> checkpoint.adopted(model.stream().layout(), linear)))
                .orElse(null);
        NetworkFit.Result network = start == null && !training.hasTime(VALIDATED_SHARE * networkEnds)
                ? NetworkFit.Result.OFF
                : new NetworkFit(scaled, training).fit(start, VALIDATED_SHARE * networkEnds, networkEnds);
        QuantileModel validated = linear.with(network.validated());
        ErrorCalibration calibration = calibration(validated);
        Parameters flow = alike.flatMap(model -> model.forecaster().dependence().weights())
                .orElse(null);
        boolean flows = recipe.steps() > 0 && (flow != null || (flowBegins < 1 && training.hasTime(1)));
        DependenceFit fit = dependence(validated, calibration, flows);
        SignalStream stream = recipe.choosesKappa()
                ? KappaSearch.choose(
                        asked,
                        Task.FORECAST,
                        networkEnds,
                        flowBegins,
                        (candidate, from, to) -> flows
                                ? fit.heldOut()
                                        .scenarios(fit.fit(candidate, null, training, from, to))
                                        .mean()
                                : 0)
                : asked;
        Dependence dependence = flows ? fit.fit(stream, flow, training, flowBegins, 1) : fit.gaussian();
        training.progress().report(1, "scoring");
        return model(stream, network, calibration, dependence, fit.heldOut());
    }

    /** The spread that the validation frames need, under a model that has not seen them. */
    private ErrorCalibration calibration(QuantileModel model) {
        SignalStream stream = batches.stream();
        return ErrorCalibration.of(
                SpreadFit.of(
                        stream,
                        origin -> scaled.unseen(model, origin).at(origin),
                        split.validation(),
                        batches.independentOrigins()),
                (origin, slots) -> PointForecast.of(scaled.unseen(model, origin), origin, slots),
                stream.values(),
                Evaluation.affordable(stream, split.validation()));
    }

    private DependenceFit dependence(QuantileModel model, Calibration calibration, boolean forFlow) {
        Set<Origin> uninformed = scaled.linear().uninformed();
        List<Origin> informed = split.training().stream()
                .filter(origin -> !uninformed.contains(scaled.scaled().apply(origin)))
                .toList();
        return new DependenceFit(
                batches,
                origin -> scaled.unseen(model, origin),
                calibration,
                informed.isEmpty() ? split.training() : informed,
                forFlow);
    }

    private Model model(
            SignalStream stream,
            NetworkFit.Result network,
            Calibration calibration,
            Dependence dependence,
            HeldOut heldOut) {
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
                new FlowForecaster(scaled.serving(linear.with(network.finalWeights())), calibration, dependence),
                checkpoint(network.checkpoint()),
                new SeenFrames(seen.newest(), seen.bySeries(), fingerprints),
                heldOut.score(dependence).map(Verdict::named).orElse(Map.of()));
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
}
