package tfm.core.forecast.dependence;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tfm.core.statistics.ConjugateGradients;
import tfm.core.tensor.Tensor;

/**
 * Moves drawn normal scores z so that they pass through given ones: {@code z + C(·, o) (C(o, o) + ε I)⁻¹ (given − z(o))}. For a Gaussian copula
 * with the covariance C, that gives exact draws of the conditional distribution.
 */
public final class Conditioning {

    /** The ε. Without it, given values that the copula finds nearly impossible together would throw the others far off. */
    private static final double NUGGET = 0.02;

    private Conditioning() {}

    /** As {@link Dependence#condition}, given the product of C with each item of a tensor shaped [value, item, step]. */
    public static void apply(UnaryOperator<Tensor> covariance, float[][][] scores, float[][] given, double tolerance) {
        int steps = given.length;
        int values = given[0].length;
        int[] cells = IntStream.range(0, steps * values)
                .filter(cell -> !Float.isNaN(given[cell / values][cell % values]))
                .toArray();
        double[] misses = new double[scores.length * cells.length];
        Arrays.setAll(misses, i -> {
            int cell = cells[i % cells.length];
            return given[cell / values][cell % values] - scores[i / cells.length][cell / values][cell % values];
        });
        Tensor weights = new Tensor(values, scores.length, steps);
        int[] places = IntStream.range(0, misses.length)
                .map(i -> weights.offset(cells[i % cells.length] % values, i / cells.length)
                        + cells[i % cells.length] / values)
                .toArray();
        Function<double[], Tensor> pulled = x -> {
            IntStream.range(0, x.length).forEach(i -> weights.data()[places[i]] = (float) x[i]);
            return covariance.apply(weights);
        };
        Tensor moves = pulled.apply(ConjugateGradients.solve(
                x -> {
                    float[] all = pulled.apply(x).data();
                    return IntStream.range(0, x.length)
                            .mapToDouble(i -> all[places[i]] + NUGGET * x[i])
                            .toArray();
                },
                UnaryOperator.identity(),
                misses,
                tolerance));
        for (int member = 0; member < scores.length; member++) {
            for (int cell = 0; cell < steps * values; cell++) {
                scores[member][cell / values][cell % values] += moves.get(cell % values, member, cell / values);
            }
        }
    }
}
