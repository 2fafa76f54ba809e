package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tfm.core.domain.Domain;
import tfm.core.domain.GapFiller;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * Estimates new elements from their neighbors: {@code factor · neighbors' mean + offset}. An element's own few readings set
 * the factor above a lower bound of 0, and otherwise the offset.
 *
 * @param newcomers the values that are estimated
 * @param deviation of each one's readings from that estimate; without readings, of the other values from each other
 */
public record NeighborEstimate(Domain domain, int[] newcomers, float[] factor, float[] offset, float[] deviation) {
    private static final int FEWEST_READINGS = 3;

    public static NeighborEstimate of(SignalStream stream, int[] newcomers, List<float[]> frames) {
        int count = newcomers.length;
        NeighborEstimate plain = new NeighborEstimate(
                stream.domain(), newcomers, Tensor.floats(count, i -> 1), new float[count], new float[count]);
        List<float[]> used = frames.stream()
                .filter(frame -> GapFiller.gaps(plain.without(frame)).length < frame.length)
                .toList();
        List<float[]> estimates = used.stream().map(plain::filled).toList();
        double apart = used.stream()
                .mapToDouble(frame -> deviation(IntStream.range(0, frame.length).mapToDouble(i -> frame[i])))
                .average()
                .orElse(1);
        for (int k = 0; k < count; k++) {
            int value = newcomers[k];
            int[] read = IntStream.range(0, used.size())
                    .filter(t -> !Float.isNaN(used.get(t)[value]))
                    .toArray();
            double own =
                    Arrays.stream(read).mapToDouble(t -> used.get(t)[value]).sum();
            double theirs = Arrays.stream(read)
                    .mapToDouble(t -> estimates.get(t)[value])
                    .sum();
            // Readings at a quiet hour say little. What they lack of one usual reading counts as like the neighbors.
            double usual = estimates.stream()
                    .mapToDouble(frame -> frame[value])
                    .average()
                    .orElse(0);
            boolean scales = stream.definition().kind().lowest() == 0 && usual > 0;
            double lacking = scales ? Math.max(0, usual - theirs) : 0;
            double factor = scales ? (own + lacking) / (theirs + lacking) : 1;
            plain.factor[k] = (float) factor;
            plain.offset[k] = scales || read.length == 0 ? 0 : (float) ((own - theirs) / read.length);
            plain.deviation[k] = (float)
                    (read.length < FEWEST_READINGS || lacking > 0
                            ? apart
                            : deviation(Arrays.stream(read)
                                    .mapToDouble(t -> used.get(t)[value]
                                            - factor * estimates.get(t)[value])));
        }
        return plain;
    }

    /** A copy of the frame with the newcomers estimated. */
    public float[] filled(float[] frame) {
        float[] neighbors = domain.filled(without(frame));
        float[] filled = frame.clone();
        for (int k = 0; k < newcomers.length; k++) {
            filled[newcomers[k]] = factor[k] * neighbors[newcomers[k]] + offset[k];
        }
        return filled;
    }

    /** The newcomers' level and unit from those of their neighbors. */
    public Scaling filled(Scaling scaling) {
        float[] neighbors = domain.filled(without(scaling.unit()));
        float[] unit = scaling.unit().clone();
        for (int k = 0; k < newcomers.length; k++) {
            // Units have no direction, so on edges they may cancel.
            unit[newcomers[k]] = Math.max(unit[newcomers[k]], factor[k] * Math.abs(neighbors[newcomers[k]]));
        }
        return new Scaling(filled(scaling.level()), unit);
    }

    private float[] without(float[] frame) {
        float[] others = frame.clone();
        Arrays.stream(newcomers).forEach(value -> others[value] = Float.NaN);
        return others;
    }

    private static double deviation(DoubleStream values) {
        double[] known = values.filter(Double::isFinite).toArray();
        double mean = Arrays.stream(known).average().orElse(0);
        return Math.sqrt(Arrays.stream(known)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0));
    }
}
