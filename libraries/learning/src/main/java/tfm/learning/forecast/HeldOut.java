package tfm.learning.forecast;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import tfm.core.Prefetcher;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.dependence.FlowRanks;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.score.Evaluation;
import tfm.core.score.ScenarioErrors;
import tfm.core.score.ScenarioScores;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;

/** Validation origins with their calibrated marginals, which have not trained on them. Dependences are compared on these. */
final class HeldOut {
    /** The flow is most of a forecast's time, so it must lower the scenarios' scores by this share. */
    private static final double LEAST_GAIN = 0.015;

    /** How many times a loss in one score counts against a gain in the mean of all. */
    private static final double HARM = 1.5;

    private final SignalStream stream;
    private final List<Origin> origins;
    private final Map<Origin, Marginals> marginals = new HashMap<>();
    private final Map<Dependence, Optional<Scores>> scored = new HashMap<>();

    HeldOut(SignalStream stream, BiFunction<Origin, TrialMemo, Marginals> forecast, List<Origin> origins) {
        this.stream = stream;
        this.origins = origins;
        int horizon = stream.definition().requireForecast().horizon();
        Iterator<Marginals> all = Prefetcher.of(
                stream.values(), origins.size(), i -> forecast.apply(origins.get(i), new TrialMemo(horizon)));
        origins.forEach(origin -> marginals.put(origin, all.next()));
    }

    List<OriginScores> normalScores(Gaussian first) {
        return OriginScores.of(stream, (origin, memo) -> at(origin), origins, first);
    }

    Optional<Scores> score(Dependence dependence) {
        return scored.computeIfAbsent(
                dependence, one -> Evaluation.score(stream.definition(), forecaster(one), origins));
    }

    ScenarioScores scenarios(Dependence dependence) {
        ScenarioErrors errors = new ScenarioErrors(stream, origins);
        scored.put(dependence, Evaluation.score(stream.definition(), forecaster(dependence), errors));
        return errors.scores();
    }

    /** The flow, its ranks or its Gaussian. The ranks are tried only where the flow does harm, since they keep half of its gain. */
    Dependence best(ScenarioFlow flow) {
        ScenarioScores plain = scenarios(flow.gaussian());
        ScenarioScores whole = scenarios(flow);
        FlowRanks ranks = new FlowRanks(flow);
        double ofFlow = merit(whole, plain);
        double ofRanks = whole.worstRatio(plain) > 1 + LEAST_GAIN / 2 ? merit(scenarios(ranks), plain) : 0;
        return ofRanks > LEAST_GAIN && !(ofFlow >= ofRanks) ? ranks : ofFlow > LEAST_GAIN ? flow : flow.gaussian();
    }

    private static double merit(ScenarioScores ours, ScenarioScores plain) {
        return 1 - ours.mean() / plain.mean() - HARM * Math.max(0, ours.worstRatio(plain) - 1);
    }

    private Forecaster forecaster(Dependence dependence) {
        return (origin, members, noise) -> new Scenarios(
                at(origin).at(0), at(origin).restore(dependence.scores(origin, at(origin), members, noise)));
    }

    private Marginals at(Origin origin) {
        return Objects.requireNonNull(marginals.get(origin));
    }
}
