package tfm.core.flow;

import java.util.Arrays;
import tfm.core.tensor.Tensor;

/**
 * A bridge between independent, centered ends, in coordinates where it has variance 1 at every time. With z0 = y0 / s0
 * and z1 = y1 / s1 it is the rotation {@code z = cos θ z0 + sin θ z1}, where {@code θ(t) = atan2(b s1, a s0)}. A
 * network learns dz/dθ, and a network that says 0 already gives each mode the right variance.
 *
 * <p>Tensors are shaped [mode, batch, component]; the components of a mode share its rate.
 */
public final class WhitenedBridge {
    /** Beyond this rate the whole turn falls inside one solver step, and the samples collapse. */
    private static final double MAX_RATE = 20;

    /** A source mode that hardly varies cannot be carried to one that does. */
    private static final double LEAST_SOURCE_SHARE = 0.3;

    private final Bridge path;
    private final double[] rates;
    private final Tensor source;
    private final Tensor target;

    /** A point of the bridge, and the slope dz/dθ that the network should give there. */
    public record Point(Tensor state, Tensor slope) {}

    /** Takes each mode's rate, and the deviations s0 and s1 shaped [mode, 1, component]. */
    public WhitenedBridge(Bridge path, double[] rates, Tensor source, Tensor target) {
        this.path = path;
        this.rates = Arrays.stream(rates)
                .map(r -> Math.max(-MAX_RATE, Math.min(MAX_RATE, r)))
                .toArray();
        this.source = source;
        this.target = target;
    }

    /** From the heat prior, whose variance e⁻ʳ is scaled to the target's total in each component. */
    public static WhitenedBridge fromHeatPrior(Bridge path, double[] rates, Tensor target) {
        double lowest = Arrays.stream(rates).min().orElseThrow();
        double[] heat = Arrays.stream(rates).map(r -> Math.exp(lowest - r)).toArray();
        double heatTotal = Arrays.stream(heat).sum();
        Tensor source = new Tensor(rates.length, 1, target.width());
        for (int component = 0; component < target.width(); component++) {
            double total = 0;
            for (int mode = 0; mode < rates.length; mode++) {
                total += Math.pow(target.get(mode, 0, component), 2);
            }
            for (int mode = 0; mode < rates.length; mode++) {
                double least = LEAST_SOURCE_SHARE * target.get(mode, 0, component);
                source.set(mode, 0, component, (float) Math.max(least, Math.sqrt(heat[mode] * total / heatTotal)));
            }
        }
        return new WhitenedBridge(path, rates, source, target);
    }

    /** θ(t), from 0 at the source to π/2 at the target. */
    public Tensor angle(double t) {
        return Tensor.of(rates.length, 1, target.width(), i -> {
            double r = rates[i / target.width()];
            return Math.atan2(path.targetWeight(r, t) * target.data()[i], path.sourceWeight(r, t) * source.data()[i]);
        });
    }

    /** The bridge from z0 to z1, with each item of the batch at a time of its own. */
    public Point at(double[] times, Tensor z0, Tensor z1) {
        Tensor state = new Tensor(rates.length, times.length, target.width());
        Tensor slope = new Tensor(rates.length, times.length, target.width());
        for (int mode = 0; mode < rates.length; mode++) {
            for (int item = 0; item < times.length; item++) {
                double a = path.sourceWeight(rates[mode], times[item]);
                double b = path.targetWeight(rates[mode], times[item]);
                for (int component = 0; component < target.width(); component++) {
                    double cos = a * source.get(mode, 0, component);
                    double sin = b * target.get(mode, 0, component);
                    double length = Math.sqrt(cos * cos + sin * sin);
                    int i = state.offset(mode, item) + component;
                    state.data()[i] = (float) ((cos * z0.data()[i] + sin * z1.data()[i]) / length);
                    slope.data()[i] = (float) ((cos * z1.data()[i] - sin * z0.data()[i]) / length);
                }
            }
        }
        return new Point(state, slope);
    }
}
