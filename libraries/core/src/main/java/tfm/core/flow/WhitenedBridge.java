package tfm.core.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.tensor.Tensor;

/**
 * The path of Proposition 3, in coordinates where each mode has mean 0 and variance 1 at every time. The ends have the
 * deviations s0 and s1 and the correlation ρ, and z0 and z1 are the standardized ends:
 *
 * <pre>
 * θ(t) = atan2(b(t) s1, a(t) s0)      n² = 1 + ρ sin 2θ      z = (cos θ z0 + sin θ z1) / n
 * </pre>
 *
 * <p>A network learns dz/dθ, so a network that outputs 0 already gives each mode the right variance. This form is our own.
 */
public final class WhitenedBridge implements ModePath {
    /** A source mode that hardly varies cannot be carried to one that does. */
    private static final double LEAST_SOURCE_SHARE = 0.3;

    private final List<ModeBridge> modes;
    private final Tensor source;
    private final Tensor target;
    private final Tensor correlation;

    /** Takes the deviations s0 and s1 and the correlation ρ, shaped [element, 1, width], and a bridge for each value. */
    public WhitenedBridge(List<ModeBridge> modes, Tensor source, Tensor target, Tensor correlation) {
        this.modes = modes.stream().map(ModeBridge::capped).toList();
        this.source = source;
        this.target = target;
        this.correlation = correlation;
    }

    /** The deviations of a prior that is scaled to the target's total variance, and then lifted. */
    public static double[] priorDeviations(double[] logVariances, double[] target) {
        double highest = Arrays.stream(logVariances).max().orElseThrow();
        double[] shape = Arrays.stream(logVariances)
                .map(log -> log == highest ? 1 : Math.exp(log - highest))
                .toArray();
        double scale =
                Arrays.stream(target).map(deviation -> deviation * deviation).sum()
                        / Arrays.stream(shape).sum();
        return IntStream.range(0, target.length)
                .mapToDouble(i -> lifted(Math.sqrt(scale * shape[i]), target[i]))
                .toArray();
    }

    /** The deviation that noise must raise a source mode to. */
    public static double lifted(double source, double target) {
        return Math.max(source, LEAST_SOURCE_SHARE * target);
    }

    @Override
    public Blend state(double t) {
        double[] angle = angle(t);
        return new Blend(
                each(i -> Math.cos(angle[i]) / norm(i, angle[i])), each(i -> Math.sin(angle[i]) / norm(i, angle[i])));
    }

    /** {@code (cos θ z1 − sin θ z0) / n − z ρ cos 2θ / n²}, which simplifies to this. */
    @Override
    public Blend velocity(double t) {
        double[] angle = angle(t);
        float[] rho = correlation.data();
        return new Blend(
                each(i -> -(Math.sin(angle[i]) + rho[i] * Math.cos(angle[i])) / Math.pow(norm(i, angle[i]), 3)),
                each(i -> (Math.cos(angle[i]) + rho[i] * Math.sin(angle[i])) / Math.pow(norm(i, angle[i]), 3)));
    }

    @Override
    public Blend step(double from, double to) {
        double[] before = angle(from);
        double[] after = angle(to);
        return new Blend(each(i -> 1), each(i -> after[i] - before[i]));
    }

    @Override
    public Tensor scale(double t) {
        double[] angle = angle(t);
        return each(i -> norm(i, angle[i])
                * Math.hypot(
                        modes.get(i).sourceWeight(t) * source.data()[i],
                        modes.get(i).targetWeight(t) * target.data()[i]));
    }

    /** θ(t), from 0 at the source to π/2 at the target. */
    double[] angle(double t) {
        return IntStream.range(0, modes.size())
                .mapToDouble(i -> Math.atan2(
                        modes.get(i).targetWeight(t) * target.data()[i],
                        modes.get(i).sourceWeight(t) * source.data()[i]))
                .toArray();
    }

    private double norm(int i, double angle) {
        return Math.sqrt(1 + correlation.data()[i] * Math.sin(2 * angle));
    }

    private Tensor each(IntToDoubleFunction value) {
        return Tensor.of(target.elements(), 1, target.width(), value);
    }
}
