package tfm.learning.optimizer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import tfm.core.definition.Recipe;

/** The time of one fit, counted from its start, or its fixed number of steps. */
public record Budget(Recipe recipe, Duration time, InstantSource clock, Instant began) {
    public static Budget starting(Recipe recipe, Duration time, InstantSource clock) {
        return new Budget(recipe, time, clock, clock.instant());
    }

    /**
     * For a stage from one share of the whole to another. Against the clock it ends at its share, however late it
     * starts, or after {@code mostSteps}.
     */
    public Schedule stage(double from, double to, long mostSteps) {
        boolean decays = recipe.style() != Recipe.Style.PAPER;
        if (recipe.iterations() != null) {
            return new Schedule(
                    Math.max(1, Math.round((to - from) * recipe.iterations())), null, recipe.learningRate(), decays);
        }
        Instant end = began.plusMillis(Math.round(to * Schedule.TRAINING_SHARE * time.toMillis()));
        return new Schedule(mostSteps, Duration.between(clock.instant(), end), recipe.learningRate(), decays);
    }
}
