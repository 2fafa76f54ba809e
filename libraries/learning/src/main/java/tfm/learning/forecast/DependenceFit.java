package tfm.learning.forecast;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.forecast.calibration.Calibration;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioCondition;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.dependence.Whitening;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.score.Evaluation;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;
import tfm.learning.forecast.linear.Effort;
import tfm.learning.optimizer.Budget;
import tfm.learning.optimizer.Objective;

/** Fits what goes together: first the Gaussian of the normal scores, and then the flow from there. */
public final class DependenceFit {
    /** More passes than this over the origins only memorize them, and more steps gain nothing. */
    private static final int EPOCHS = 30;

    private static final int FEWEST_STEPS = 200;
    private static final int MOST_STEPS = 3000;

    /** Of a flow's scores and conditions, which stay in memory for the whole fit. */
    private static final int MOST_NUMBERS = 20_000_000;

    private static final int MOST_ORIGINS = 6000;

    private static final double MOST_SHARE = 0.2;

    /** About what two cores take for all steps, and for each value both before and after them. */
    private static final double USUAL_SECONDS = 50;

    private static final double SECONDS_FOR_A_VALUE = 0.001;

    private final Batches batches;
    private final HeldOut heldOut;
    private final List<OriginScores> training;
    private final List<OriginScores> validation;
    private final Gaussian gaussian;

    /**
     * A flow needs more origins than a Gaussian, and their marginals must be calibrated as those are that it will see in service.
     *
     * @param model gives one that has not seen what followed a validation origin
     * @param origins to train on, series by series in the order of time
     */
    public DependenceFit(
            Batches batches,
            Function<Origin, MarginalModel> model,
            Calibration calibration,
            List<Origin> origins,
            boolean forFlow) {
        this.batches = batches;
        SignalStream stream = batches.stream();
        BiFunction<Origin, TrialMemo, Marginals> plain =
                (origin, memo) -> model.apply(origin).at(origin);
        BiFunction<Origin, TrialMemo, Marginals> calibrated =
                (origin, memo) -> calibration.apply(model.apply(origin), origin, plain.apply(origin, memo), memo);
        int horizon = stream.definition().requireForecast().horizon();
        long cells = (long) stream.values() * horizon;
        Gaussian first = new Gaussian(whitening(
                OriginScores.of(stream, plain, Subsample.evenly(origins, Effort.CHOICE.origins(cells)), null)));
        long affordable = MOST_NUMBERS / (2 * cells + (long) ScenarioCondition.WIDTH * stream.values());
        training = forFlow
                ? OriginScores.of(
                        stream,
                        calibrated,
                        spaced(origins, (int)
                                Math.max(Effort.MEASURE.origins(cells), Math.min(MOST_ORIGINS, affordable))),
                        first)
                : OriginScores.of(stream, plain, Subsample.evenly(origins, Effort.MEASURE.origins(cells)), first);
        Whitening trained = whitening(training);
        heldOut = new HeldOut(
                stream,
                calibrated,
                Evaluation.affordable(stream, batches.split().validation()));
        validation = heldOut.normalScores(new Gaussian(trained));
        gaussian = WhiteningFit.calibrated(
                trained, OriginScores.stacked(validation), Math.min(validation.size(), batches.independentOrigins()));
    }

    /** The share of a budget that the flow gets: what it needs, up to a fifth. It gets none if that is too little to learn anything. */
    static double share(SignalStream stream, Budget budget) {
        Recipe recipe = stream.recipe(Task.FORECAST);
        if (recipe.steps() == 0 || recipe.iterations() != null) {
            return recipe.steps() == 0 ? 0 : MOST_SHARE;
        }
        double around = 2 * closingShare(stream, budget);
        return around >= MOST_SHARE ? 0 : Math.min(MOST_SHARE, around + USUAL_SECONDS / seconds(budget));
    }

    /** Of a budget, for the choice of the dependence. */
    private static double closingShare(SignalStream stream, Budget budget) {
        return budget.recipe().iterations() != null ? 0 : SECONDS_FOR_A_VALUE * stream.values() / seconds(budget);
    }

    private static double seconds(Budget budget) {
        return Math.max(1, budget.time().toMillis()) / 1000.0;
    }

    HeldOut heldOut() {
        return heldOut;
    }

    public Gaussian gaussian() {
        return gaussian;
    }

    /** Whichever validates best of the Gaussian, a flow and its ranks. The flow goes on from earlier weights if those still help. */
    public Dependence fit(
            SignalStream stream, @Nullable Parameters earlier, StageTrainer trainer, double from, double to) {
        if (stream.recipe(Task.FORECAST).steps() == 0 || (earlier == null && !trainer.hasTime(to))) {
            return gaussian;
        }
        Whitening start = gaussian.trained();
        List<SparseMatrix> operators =
                start.isLocal() ? List.of() : Messages.of(stream, OriginScores.stacked(training));
        Function<Parameters, ScenarioNetwork> networks =
                weights -> new ScenarioNetwork(stream, start, operators, weights);
        UnaryOperator<Tensor> states = start.states();
        Function<List<OriginScores>, List<ScenarioObjective.End>> ends = origins -> origins.stream()
                .map(one -> new ScenarioObjective.End(states.apply(one.scores()), one.condition()))
                .toList();
        ScenarioObjective fresh = new ScenarioObjective(
                networks,
                Parameters.initial(batches.random().nextLong()),
                start.path(stream, 1),
                start.isLocal(),
                ends.apply(training),
                ends.apply(validation),
                batches);
        double without = fresh.validate(fresh.start());
        Objective objective = earlier != null && fresh.validate(earlier) < without ? fresh.from(earlier) : fresh;
        long steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, Math.round(EPOCHS * fresh.stepsInAnEpoch())));
        Parameters trained = trainer.run(
                        objective, "flow", steps, 1, from, Math.max(from, to - closingShare(stream, trainer.budget())))
                .parameters();
        return objective.validate(trained) < (1 - objective.chance()) * without
                ? heldOut.best(new ScenarioFlow(stream, gaussian, networks.apply(trained)))
                : gaussian;
    }

    private Whitening whitening(List<OriginScores> origins) {
        return WhiteningFit.of(batches.stream().basis(), OriginScores.stacked(origins));
    }

    /** At most so many, at a distance under which they share the trials of their recent errors. */
    private static List<Origin> spaced(List<Origin> origins, int most) {
        int stride = IntStream.iterate(1 + (origins.size() - 1) / most, wider -> wider + 1)
                .filter(one -> RecentErrors.SPACING % one == 0 || one % RecentErrors.SPACING == 0)
                .findFirst()
                .orElseThrow();
        return IntStream.iterate(0, i -> i < origins.size(), i -> i + stride)
                // The offset grows along the way, or a stride of half a day would see only two times of day.
                .map(i -> Math.min(origins.size() - 1, i + (int) ((long) i * stride / origins.size())))
                .mapToObj(origins::get)
                .toList();
    }
}
