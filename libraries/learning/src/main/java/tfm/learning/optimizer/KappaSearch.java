package tfm.learning.optimizer;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.stream.SignalStream;

/** {@code kappa: auto}: a short fit with each of a few strengths, of which the one that validates best is kept. */
public final class KappaSearch {
    /** The rates to try for a mode of average eigenvalue, so that the choice does not depend on the Laplacian's scale. */
    private static final double[] MEAN_RATES = {0, 0.5, 2, 8};

    private KappaSearch() {}

    /** Fits from one share of the budget to another, and returns an error. */
    public interface Trial {
        double run(SignalStream candidate, double from, double to);
    }

    /** The stream with κ settled for the task. */
    public static SignalStream choose(SignalStream stream, Task task, double from, double to, Trial trial) {

        double span = (to - from) / MEAN_RATES.length;
        SignalStream best = stream;
        double least = Double.NaN;
        for (int i = 0; i < MEAN_RATES.length; i++) {
            SignalStream candidate = withMeanRate(stream, task, MEAN_RATES[i]);
            double error = trial.run(candidate, from + i * span, from + (i + 1) * span);
            if (Double.isNaN(least) || error < least) {
                best = candidate;
                least = error;
            }
        }
        return best;
    }

    /** With the κ, to two digits, that gives the modes this rate on average. */
    public static SignalStream withMeanRate(SignalStream stream, Task task, double rate) {
        Recipe recipe = stream.recipe(task);
        double mean = Arrays.stream(stream.eigenvalues())
                .map(recipe.process()::shape)
                .average()
                .orElseThrow();
        return stream.with(
                task, recipe.withKappa(mean == 0 ? 0 : new BigDecimal(rate / mean, new MathContext(2)).doubleValue()));
    }
}
