package tfm.core.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import tfm.core.forecast.Forecaster;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * Calibrates how far the elements move together. A network fits what they have in common on its training frames too
 * well, so the sum over the network would have too narrow a band, even where each element's is right.
 */
public final class JointSpread {
    private static final int MEMBERS = 16;

    /** The factors under which members are drawn, and how many are tried from each to the next. */
    private static final double[] DRAWN = {0.5, 1, 2, 4};

    private static final int BETWEEN = 16;

    /** With so many independent sums, half of the correction is made. */
    private static final double DOUBT = 4;

    private JointSpread() {}

    /**
     * The factor of each coefficient under which the sum has the least CRPS.
     *
     * @param forecaster with given factors
     * @param independent about how many independent sums the origins hold
     */
    public static float[] measure(
            SignalStream stream, Function<float[], Forecaster> forecaster, List<Origin> origins, double independent) {
        // Members are nearly linear in the factors, so the same noise under a few of them gives all the others.
        List<List<float[]>> drawn = Arrays.stream(DRAWN)
                .mapToObj(factor -> misses(stream, forecaster.apply(factors(stream, factor)), origins))
                .toList();
        double best = 1;
        double least = crps(drawn.get(1), drawn.get(2), 0);
        for (int below = 0; below < DRAWN.length - 1; below++) {
            for (double share = 0; share < 1; share += 1.0 / BETWEEN) {
                double crps = crps(drawn.get(below), drawn.get(below + 1), share);
                best = crps < least ? DRAWN[below] + share * (DRAWN[below + 1] - DRAWN[below]) : best;
                least = Math.min(least, crps);
            }
        }
        return factors(stream, Math.pow(best, independent / (independent + DOUBT)));
    }

    /** The mode with the largest part in a sum gets the whole factor, and the others get as much as their part. */
    private static float[] factors(SignalStream stream, double factor) {
        float[] parts = stream.basis().project(Tensor.floats(stream.values(), i -> 1));
        double largest = IntStream.range(0, parts.length)
                .mapToDouble(i -> parts[i] * parts[i])
                .max()
                .orElseThrow();
        return Tensor.floats(parts.length, i -> 1 + (factor - 1) * parts[i] * parts[i] / Math.max(1, largest));
    }

    /** For each origin and step, by how much each member's sum misses. */
    private static List<float[]> misses(SignalStream stream, Forecaster forecaster, List<Origin> origins) {
        List<float[]> misses = new ArrayList<>();
        Evaluation.run(
                origins,
                i -> forecaster.forecast(stream.definition(), origins.get(i), MEMBERS, i),
                (origin, step, stepForecast, truth) -> misses.add(Errors.missesOfSum(stepForecast, truth)));
        return misses;
    }

    /** At a share of the way from the plain misses to the others. */
    private static double crps(List<float[]> plain, List<float[]> others, double share) {
        double sum = 0;
        for (int i = 0; i < plain.size(); i++) {
            float[] once = plain.get(i);
            float[] other = others.get(i);
            sum += Errors.crpsOfMisses(
                    Tensor.floats(MEMBERS, member -> once[member] + share * (other[member] - once[member])));
        }
        return sum;
    }
}
