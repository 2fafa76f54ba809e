package tfm.core.score;

import java.util.ArrayList;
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
        // Members are nearly linear in the factors, so the same noise under three of them gives all the others.
        List<float[]> halved = misses(stream, forecaster.apply(factors(stream, 0.5)), origins);
        List<float[]> plain = misses(stream, forecaster.apply(factors(stream, 1)), origins);
        List<float[]> doubled = misses(stream, forecaster.apply(factors(stream, 2)), origins);
        double best = 1;
        double least = crps(plain, doubled, 0);
        for (double factor = 0.5; factor < 3; factor *= 1.05) {
            double crps = factor < 1 ? crps(plain, halved, 2 * (1 - factor)) : crps(plain, doubled, factor - 1);
            best = crps < least ? factor : best;
            least = Math.min(least, crps);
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
                (origin, step, outlook, truth) -> misses.add(Errors.missesOfSum(outlook, truth)));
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
