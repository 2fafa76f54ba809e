package tfm.learning.transport;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Transport;
import tfm.learning.gate.Gate;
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

    public Transport fit(SignalStream asked) {
        boolean searches = budget.recipe().choosesKappa();
        TransportObjective objective =
                objective(searches ? KappaSearch.choose(asked, task, 0, SEARCH_SHARE, this::trial) : asked);
        Transport flow = objective.transport(train(objective, searches ? SEARCH_SHARE : 0, 1));
        int count = Gate.affordable(flow, Math.min(MOST_CALIBRATED, MOST_CALIBRATED_VALUES / asked.coefficients()));
        if (budget.recipe().style() == Recipe.Style.PAPER || count < FEWEST_CALIBRATED) {
            return flow;
        }
        float[][] sources = training.sources();
        return flow.calibrated(
                IntStream.range(0, count)
                        .mapToObj(i -> sources[(int) ((long) i * sources.length / count)])
                        .toArray(float[][]::new),
                training.targets(),
                ~seed);
    }

    private double trial(SignalStream candidate, double from, double to) {
        TransportObjective objective = objective(candidate);
        return objective
                .compare(train(objective, from, to))
                .map(Comparison::energy)
                .orElse(Double.POSITIVE_INFINITY);
    }

    private TransportObjective objective(SignalStream stream) {
        return new TransportObjective(stream, task, training, validation, serving, seed);
    }

    private Parameters train(TransportObjective objective, double from, double to) {
        long pairs = budget.recipe().style() == Recipe.Style.PAPER ? PAPER_PAIRS : EPOCHS * training.targets().length;
        long steps = Math.max(FEWEST_STEPS, pairs / budget.recipe().batch());
        return loop.minimize(objective, budget.stage(from, to, steps), "flow", progress.part(from, to))
                .parameters();
    }
}
