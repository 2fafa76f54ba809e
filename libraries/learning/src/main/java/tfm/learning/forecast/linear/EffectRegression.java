package tfm.learning.forecast.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Regresses readings on their covariates, with a level of its own for each {@link EffectSample}. Above a lower bound it is a Poisson regression
 * by reweighted least squares, and otherwise a linear one. The covariates take turns, so each has its own penalty and can stay off.
 */
record EffectRegression(List<EffectSample> samples, boolean multiplies, Folds folds, double minimumImprovement) {

    /** A factor's logarithm moves by at most 1 in a round, so a closure ends at about a thousandth. */
    private static final int ROUNDS = 7;

    private static final double SETTLED = 0.01;
    private static final double LEAST_PENALTY = 1e-3;
    private static final double LEAST_AGREEMENT = 0.75;

    private record Row(int time, double[] ramps, double miss) {}

    /** The rise of each effect from one knot to the next, as [covariate][knot]. The penalty draws them toward the prior, which is returned itself where nothing is gained. */
    double[][] fit(double[][] prior) {
        double[][] rises = prior.clone();
        Map<Integer, Double> penalties = new HashMap<>();
        double moved = 1;
        for (int round = 0; round < ROUNDS && moved > SETTLED; round++) {
            moved = 0;
            for (int covariate = 0; covariate < rises.length; covariate++) {
                List<Row> rows = round == 0 || penalties.containsKey(covariate) ? rows(covariate, rises) : List.of();
                double[] before = rises[covariate];
                double[] after =
                        rows.isEmpty() ? before : improved(covariate, rows, prior[covariate], before, penalties);
                moved += IntStream.range(0, after.length)
                        .mapToDouble(knot -> Math.abs(after[knot] - before[knot]))
                        .sum();
                rises[covariate] = after;
            }
        }
        return rises;
    }

    /** The first call chooses the covariate's penalty. Each ramp is scaled to length 1, so that a rare event is held back no more than the weather. */
    private double[] improved(
            int covariate, List<Row> rows, double[] prior, double[] rises, Map<Integer, Double> penalties) {
        double[] lengths = IntStream.range(0, rises.length)
                .mapToDouble(knot -> Math.sqrt(1e-9
                        + rows.stream()
                                .mapToDouble(row -> row.ramps[knot] * row.ramps[knot])
                                .sum()))
                .toArray();
        Ridge ridge = new Ridge(
                row -> {
                    double[] scaled = new double[rises.length];
                    Arrays.setAll(scaled, knot -> rows.get(row).ramps[knot] / lengths[knot]);
                    return scaled;
                },
                row -> {
                    double target = rows.get(row).miss;
                    for (int knot = 0; knot < rises.length; knot++) {
                        target += rows.get(row).ramps[knot] * (rises[knot] - prior[knot]);
                    }
                    return new double[] {target};
                },
                rows.stream().mapToInt(Row::time).toArray(),
                folds,
                Ridge::exactly);
        Double penalty = penalties.computeIfAbsent(
                covariate,
                key -> Penalty.choose(List.of(ridge), LEAST_PENALTY, minimumImprovement)
                        .map(Penalty::value)
                        .filter(value -> isSteady(ridge, value))
                        .orElse(null));
        if (penalty == null) {
            return rises;
        }
        DMatrixRMaj weights = ridge.weights(penalty).get(Folds.COUNT);
        double limit = multiplies ? 1 : Double.POSITIVE_INFINITY;
        return IntStream.range(0, rises.length)
                .mapToDouble(knot -> Math.max(
                        rises[knot] - limit,
                        Math.min(rises[knot] + limit, prior[knot] + weights.get(knot) / lengths[knot])))
                .toArray();
    }

    /** Elements share their weather, so there is less evidence than rows. A gain by chance shows in folds that disagree. */
    private static boolean isSteady(Ridge ridge, double penalty) {
        double[] gains = IntStream.range(0, Folds.COUNT)
                .mapToDouble(fold -> ridge.gain(penalty, fold))
                .toArray();
        return Arrays.stream(gains).sum()
                > LEAST_AGREEMENT * Arrays.stream(gains).map(Math::abs).sum();
    }

    private List<Row> rows(int covariate, double[][] rises) {
        List<Row> rows = new ArrayList<>();
        for (EffectSample sample : samples) {
            float[] positions = sample.positions()[covariate];
            if (positions.length == 0) {
                continue;
            }
            double[] expected = expected(sample, rises);
            double[] weights = Arrays.stream(expected)
                    .map(one -> multiplies ? Math.max(1e-9, one) : 1)
                    .toArray();
            double total = Arrays.stream(weights).sum();
            double[] means = new double[rises[covariate].length];
            for (int i = 0; i < positions.length; i++) {
                for (int knot = 0; knot < means.length; knot++) {
                    means[knot] += ramp(positions[i], knot) * weights[i] / total;
                }
            }
            for (int i = 0; i < positions.length; i++) {
                double root = Math.sqrt(weights[i]);
                double[] ramps = new double[means.length];
                for (int knot = 0; knot < ramps.length; knot++) {
                    ramps[knot] = root * (ramp(positions[i], knot) - means[knot]);
                }
                rows.add(new Row(sample.times()[i], ramps, (sample.readings()[i] - expected[i]) / root));
            }
        }
        return rows;
    }

    /** At the level that gives the sample its own sum. */
    private double[] expected(EffectSample sample, double[][] rises) {
        double[] heights = new double[sample.readings().length];
        for (int covariate = 0; covariate < rises.length; covariate++) {
            float[] positions = sample.positions()[covariate];
            for (int i = 0; i < positions.length; i++) {
                for (int knot = 0; knot < rises[covariate].length; knot++) {
                    heights[i] += rises[covariate][knot] * ramp(positions[i], knot);
                }
            }
        }
        double[] effects = multiplies ? Arrays.stream(heights).map(Math::exp).toArray() : heights;
        double mean = Arrays.stream(effects).average().orElseThrow();
        double level = Arrays.stream(sample.readings()).average().orElseThrow();
        return Arrays.stream(effects)
                .map(effect -> multiplies ? level * effect / mean : level + effect - mean)
                .toArray();
    }

    private static double ramp(float position, int knot) {
        return Math.max(0, Math.min(1, position - knot));
    }
}
