package tfm.learning.forecast;

import java.time.Duration;
import tfm.core.Progress;
import tfm.learning.optimizer.Budget;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.TrainingLoop;

/** Runs the gradient steps of a forecaster's stages, each in its share of one budget. */
public record StageTrainer(TrainingLoop loop, Budget budget, Progress progress) {
    /** Whether any time is left before a share of the budget. */
    boolean hasTime(double to) {
        Duration left = budget.stage(0, to, 1).time();
        return left == null || left.compareTo(Duration.ZERO) > 0;
    }

    /** The rate is a share of the recipe's. A stage whose time is over takes no step. */
    TrainingLoop.Best run(Objective objective, String name, long mostSteps, double rate, double from, double to) {
        return hasTime(to)
                ? loop.minimize(
                        objective, budget.stage(from, to, mostSteps).slower(rate), name, progress.part(from, to))
                : new TrainingLoop.Best(objective.start(), 0);
    }
}
