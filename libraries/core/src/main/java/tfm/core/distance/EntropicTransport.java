package tfm.core.distance;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The plan between equal masses that minimizes {@code cost − ε entropy}, by Sinkhorn's iteration. It starts from the exact plan's dual
 * variables, so that every row and column has an entry of 1 in the kernel, and a small ε neither underflows nor converges slowly.
 */
public final class EntropicTransport {
    private static final int MOST_ROUNDS = 100;

    /** The share by which the columns' masses may miss, on average. */
    private static final double TOLERANCE = 0.01;

    private EntropicTransport() {}

    /** For each row, a column that is drawn from the plan. */
    public static List<OptimalTransport.Move> draw(double[][] costs, double epsilon, RandomGenerator random) {
        double[][] plan = plan(costs, epsilon);
        return IntStream.range(0, plan.length)
                .mapToObj(row -> {
                    int column = 0;
                    for (double left = random.nextDouble() - plan[row][0];
                            left > 0 && column < plan[row].length - 1;
                            left -= plan[row][column]) {
                        column++;
                    }
                    return new OptimalTransport.Move(row, column, 1.0 / plan.length);
                })
                .toList();
    }

    /** Each row sums to 1. */
    static double[][] plan(double[][] costs, double epsilon) {
        double[] prices = OptimalTransport.prices(costs);
        double[][] plan = Arrays.stream(costs)
                .map(row -> {
                    double least = IntStream.range(0, row.length)
                            .mapToDouble(i -> row[i] - prices[i])
                            .min()
                            .orElseThrow();
                    return IntStream.range(0, row.length)
                            .mapToDouble(i -> Math.exp((least - (row[i] - prices[i])) / epsilon))
                            .toArray();
                })
                .toArray(double[][]::new);
        double wanted = (double) plan.length / prices.length;
        double[] factors = new double[prices.length];
        Arrays.fill(factors, 1);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] masses = new double[prices.length];
            for (double[] row : plan) {
                rescale(row, factors, masses);
            }
            if (Arrays.stream(masses)
                            .map(mass -> Math.abs(mass / wanted - 1))
                            .average()
                            .orElseThrow()
                    < TOLERANCE) {
                break;
            }
            Arrays.setAll(factors, i -> wanted / Math.max(1e-30, masses[i]));
        }
        return plan;
    }

    /** Multiplies by the columns' factors, brings the sum to 1, and adds the row to the columns' masses. */
    private static void rescale(double[] row, double[] factors, double[] masses) {
        double sum = 0;
        for (int i = 0; i < row.length; i++) {
            sum += row[i] * factors[i];
        }
        double share = 1 / sum;
        for (int i = 0; i < row.length; i++) {
            row[i] *= factors[i] * share;
            masses[i] += row[i];
        }
    }
}
