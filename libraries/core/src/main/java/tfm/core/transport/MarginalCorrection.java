package tfm.core.transport;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Scaling;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/**
 * Shifts and stretches single values, such that they have their mean, and nearly their deviation, once they are bounded. Clipping to
 * {@code min} and {@code max} and rounding counts would bias a value near a bound: a stop that is mostly empty would only ever gain
 * passengers. And where values differ much in size, the modes that they share spread the large ones' variance over the small ones.
 */
public final class MarginalCorrection {
    /** In deviations. A smaller bias is left alone. */
    private static final double TOLERATED = 0.002;

    /** The logarithm of the factor by which a deviation may be off. */
    private static final double TOLERATED_SPREAD = 0.1;

    /** A value that should vary less than this share of what it does is a constant. */
    private static final double CONSTANT = 1e-3;

    private static final double MOST_STRETCH = 16;
    private static final int STRETCH_ROUNDS = 4;
    private static final int BISECTIONS = 14;

    private MarginalCorrection() {}

    /**
     * The scaling that {@linkplain Scaling#restore restores} frames before they are bounded.
     *
     * @param made a flow's frames
     * @param wanted frames with the moments to reach, without gaps; the made ones themselves, to undo only what the bounds do
     */
    public static Scaling of(StreamDefinition definition, float[][] made, float[][] wanted) {
        List<Line> lines = IntStream.range(0, made[0].length)
                .parallel()
                .mapToObj(i ->
                        line(definition, Tensor.floats(made.length, row -> made[row][i]), Moments.ofColumn(wanted, i)))
                .toList();
        return new Scaling(
                Tensor.floats(lines.size(), i -> lines.get(i).shift),
                Tensor.floats(lines.size(), i -> lines.get(i).stretch));
    }

    /** A frame as it was before the correction. A constant tells nothing of that, and stays at its level. */
    static float[] undone(Scaling correction, float[] frame) {
        return Tensor.floats(
                frame.length,
                i -> correction.unit()[i] == 0 ? correction.level()[i] : correction.standardize(i, frame[i]));
    }

    /** A correction holds for the bounds that it was fitted under, and a model also serves others. */
    static boolean holds(StreamDefinition fitted, StreamDefinition serving) {
        return fitted.kind().equals(serving.assumingAtMost(fitted.assume()).kind());
    }

    private record Line(double shift, double stretch) {}

    private static Line line(StreamDefinition definition, float[] values, Moments wanted) {
        Moments own = moments(values);
        if (wanted.deviation() < CONSTANT * own.deviation()) {
            return new Line(wanted.mean(), 0);
        }
        Line line = new Line(0, 1);
        Moments made = moments(bounded(definition, values, line));
        if (own.deviation() == 0
                || (Math.abs(made.mean() - own.mean()) <= TOLERATED * own.deviation()
                        && Math.abs(Math.log(own.deviation() / wanted.deviation())) <= TOLERATED_SPREAD)) {
            return line;
        }
        for (int round = 0; round < STRETCH_ROUNDS; round++) {
            double stretch = line.stretch
                    * wanted.deviation()
                    / (round == 0 || made.deviation() == 0 ? line.stretch * own.deviation() : made.deviation());
            line = centered(
                    definition,
                    values,
                    own,
                    wanted.mean(),
                    Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, stretch)));
            made = moments(bounded(definition, values, line));
        }
        return line;
    }

    /** The line of this stretch that gives the mean, which grows with the shift. */
    private static Line centered(
            StreamDefinition definition, float[] values, Moments own, double mean, double stretch) {
        double shift = mean - stretch * own.mean();
        double step = 3 * stretch * own.deviation() + (definition.kind().counts() ? 0.5 : 0);
        for (int round = 0; round < BISECTIONS; round++) {
            double miss = mean(bounded(definition, values, new Line(shift, stretch))) - mean;
            if (Math.abs(miss) <= TOLERATED / 4 * stretch * own.deviation()) {
                break;
            }
            shift -= Math.signum(miss) * step;
            step /= 2;
        }
        return new Line(shift, stretch);
    }

    private static Moments moments(float[] values) {
        return Moments.of(IntStream.range(0, values.length).mapToDouble(i -> values[i]));
    }

    private static float[] bounded(StreamDefinition definition, float[] values, Line line) {
        float[] moved = new float[values.length];
        for (int i = 0; i < moved.length; i++) {
            moved[i] = (float) (line.shift + line.stretch * values[i]);
        }
        definition.kind().bound(moved);
        return moved;
    }

    private static double mean(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum / values.length;
    }
}
