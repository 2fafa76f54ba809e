package tfm.learning.transport;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.Recipe;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.history.Scaling;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Endpoints;
import tfm.core.transport.MarginalCorrection;
import tfm.core.transport.Transport;
import tfm.core.transport.Units;
import tfm.learning.optimizer.Budget;
import tfm.learning.optimizer.KappaSearch;
import tfm.learning.optimizer.TrainingLoop;

/** Fits a generator or a matcher to rows of coefficients. */
public record TransportFit(
        TrainingLoop loop,
        Budget budget,
        Task task,
        MinibatchCoupling.Sides training,
        MinibatchCoupling.Sides validation,
        @Nullable Transport serving,
        long seed,
        Progress progress) {
    private static final double SEARCH_SHARE = 0.5;

    /** The paper trains on at most 100 epochs of 25,600 pairs. */
    private static final long PAPER_PAIRS = 2_560_000;

    /** More passes than this over the target frames only memorize them, so a small set is fitted quickly. */
    private static final long EPOCHS = 600;

    private static final int FEWEST_STEPS = 1000;

    /** A calibration on fewer frames would add more error than it removes. The most also fit a small heap. */
    private static final int FEWEST_CALIBRATED = 1000;

    private static final int MOST_CALIBRATED = 8192;
    private static final int MOST_CALIBRATED_VALUES = 8_000_000;

    /** The frames that single values are corrected on. With fewer, a deviation would seem off by chance. */
    private static final int FEWEST_CORRECTED = 500;

    private static final int MOST_CORRECTED = 4096;
    private static final int MOST_CORRECTED_VALUES = 2_000_000;

    /** The frames on each side of a comparison between flows. */
    private static final int FEWEST_COMPARED = 32;

    private static final int FEWEST_TO_OVERRULE = 256;
    private static final int MOST_COMPARED = 1024;
    private static final int MOST_COMPARED_VALUES = 250_000;

    public Transport fit(SignalStream asked) {
        Recipe recipe = budget.recipe();
        boolean searches = recipe.choosesKappa() && !recipe.process().learnsKappa();
        SignalStream stream = searches
                ? KappaSearch.choose(asked, task, 0, SEARCH_SHARE, this::trial)
                : recipe.choosesKappa() ? LearnedKappa.of(asked, task, training, serving) : asked;
        Transport start = bestStart(stream);
        TransportObjective objective =
                new TransportObjective(stream, start, start == serving, training, validation, seed);
        Parameters best = train(objective, searches ? SEARCH_SHARE : 0, 1);
        Transport trained = calibrated(objective.transport(best));
        if (recipe.style() == Recipe.Style.PAPER || best == objective.start() || !canOverrule(trained)) {
            return trained;
        }
        // A lower loss does not always mean better frames.
        return energy(trained) <= energy(start) ? trained : calibrated(objective.transport(objective.start()));
    }

    /** Null where there is nothing to correct. Under {@code scaling: recent} each match has its own series' level, for which none could be fitted. */
    public @Nullable Scaling correction(Transport flow, Units target) {
        SignalStream stream = flow.stream();
        StreamDefinition definition = stream.definition();
        int most = Math.max(FEWEST_COMPARED, Math.min(MOST_CORRECTED, MOST_CORRECTED_VALUES / stream.values()));
        int count = flow.affordable(most);
        boolean spreads = budget.recipe().style() == Recipe.Style.WHITENED
                && count >= FEWEST_CORRECTED
                && Units.rescalesValues(definition, stream.values());
        boolean bounds = definition.kind().multiplies()
                || Float.isFinite(definition.kind().highest());
        if (!(spreads || bounds) || (task == Task.MATCH && target.recent())) {
            return null;
        }
        UnaryOperator<float[][]> frames = rows -> Arrays.stream(stream.basis().restore(rows))
                .map(target.usual()::restore)
                .toArray(float[][]::new);
        float[][] made = frames.apply(flow.carryEvenly(training.sources(count), ~seed, 0));
        return MarginalCorrection.of(
                definition,
                made,
                spreads
                        ? frames.apply(Subsample.evenly(List.of(training.targets()), 4 * most)
                                .toArray(float[][]::new))
                        : made);
    }

    /** The serving flow, unless the frames have moved far from its ends, or one of the two Gaussians, whichever validates best. */
    private Transport bestStart(SignalStream stream) {
        Endpoints diagonal = training.ends(stream, task);
        Transport kept = serving != null
                        && serving.stream()
                                .recipe(task)
                                .process()
                                .equals(stream.recipe(task).process())
                        && serving.ends().resembles(diagonal)
                ? serving
                : null;
        Optional<Endpoints> full = FullStartFit.of(stream, task, diagonal, training);
        if (full.isEmpty() || (kept != null && !canOverrule(kept))) {
            return kept != null ? kept : untrained(stream, diagonal);
        }
        return Stream.concat(
                        Stream.ofNullable(kept), Stream.of(diagonal, full.get()).map(ends -> untrained(stream, ends)))
                .map(flow -> Map.entry(flow, energy(flow)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    private Transport untrained(SignalStream stream, Endpoints ends) {
        return new Transport(
                stream, task, ends, new Tensor(1, 1, stream.coefficients()), ends.target(), Parameters.initial(seed));
    }

    /** Whether there are frames enough for the energy distance to speak against what training has reached. */
    private boolean canOverrule(Transport flow) {
        return Math.min(compared(flow), validation.targets().length) >= FEWEST_TO_OVERRULE;
    }

    private int compared(Transport flow) {
        int most = Math.max(
                FEWEST_COMPARED,
                Math.min(MOST_COMPARED, MOST_COMPARED_VALUES / flow.stream().coefficients()));
        return flow.affordable(task == Task.MATCH ? Math.min(most, validation.sources().length) : most);
    }

    /** To the validation frames. All flows get the same noise, so that chance cancels between them. */
    private double energy(Transport flow) {
        int count = compared(flow);
        return Comparison.energyOf(
                flow.carry(validation.sources(count), 0, 0),
                Subsample.evenly(List.of(validation.targets()), Math.max(FEWEST_COMPARED, count))
                        .toArray(float[][]::new));
    }

    private Transport calibrated(Transport flow) {
        int count = flow.affordable(
                Math.min(MOST_CALIBRATED, MOST_CALIBRATED_VALUES / flow.stream().coefficients()));
        return budget.recipe().style() == Recipe.Style.PAPER || count < FEWEST_CALIBRATED
                ? flow
                : flow.calibrated(training.sources(count), training.targets(), ~seed);
    }

    private double trial(SignalStream candidate, double from, double to) {
        TransportObjective objective = new TransportObjective(
                candidate, untrained(candidate, training.ends(candidate, task)), false, training, validation, seed);
        return objective
                .compare(train(objective, from, to))
                .map(Comparison::energy)
                .orElse(Double.POSITIVE_INFINITY);
    }

    private Parameters train(TransportObjective objective, double from, double to) {
        long pairs = budget.recipe().style() == Recipe.Style.PAPER ? PAPER_PAIRS : EPOCHS * training.targets().length;
        long steps = Math.max(FEWEST_STEPS, pairs / budget.recipe().batch());
        return loop.minimize(objective, budget.stage(from, to, steps), "flow", progress.part(from, to))
                .parameters();
    }
}
