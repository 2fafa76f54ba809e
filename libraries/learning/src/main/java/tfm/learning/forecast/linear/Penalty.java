package tfm.learning.forecast.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The penalty that cross-validation chose for one or more regressions.
 *
 * @param share of the squared error that is left under it
 */
record Penalty(double value, double share) {
    private static final double[] CANDIDATES = {
        100, 30, 10, 3, 1, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 1e-14
    };

    /** A smaller penalty is more fragile, so it must gain this share of the error. */
    private static final double MARGIN = 2e-4;

    /** Empty unless some penalty from {@code least} up gains more than {@code minimumImprovement}, as a share of the error. */
    static Optional<Penalty> choose(List<Ridge> regressions, double least, double minimumImprovement) {
        double total = regressions.stream().mapToDouble(Ridge::total).sum();
        return Arrays.stream(CANDIDATES)
                .filter(value -> value >= least)
                .mapToObj(value -> new Penalty(
                        value,
                        regressions.stream()
                                        .mapToDouble(ridge -> ridge.error(value))
                                        .sum()
                                / total))
                .reduce((best, next) -> next.share < (1 - MARGIN) * best.share ? next : best)
                .filter(best -> best.share < 1 - minimumImprovement);
    }

    /**
     * For a regression with more inputs than it has evidence for, whose findings may hold for some months and not for the next.
     * Only the last fold is predicted from its past alone, so the penalty is at least the one that suits that fold.
     */
    static Optional<Penalty> chooseCautiously(Ridge ridge, double least, double minimumImprovement) {
        double forward = Arrays.stream(CANDIDATES)
                .filter(value -> value >= least)
                .boxed()
                .max(Comparator.comparingDouble(value -> ridge.gain(value, Folds.COUNT - 1)))
                .orElseThrow();
        return choose(List.of(ridge), forward, minimumImprovement);
    }
}
