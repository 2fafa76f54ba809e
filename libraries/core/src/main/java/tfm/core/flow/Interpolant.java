package tfm.core.flow;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.Tensor;

/**
 * Training examples for flow matching: the state {@code a(t) y0 + b(t) y1} and its velocity, shaped [element, batch, width]. The
 * factors take several exponentials for each value, so they are tabulated on a grid of times.
 */
public final class Interpolant {
    private static final int TIMES = 256;

    private final List<ModePath.Blend> states;
    private final List<ModePath.Blend> velocities;

    /** A batch of points of the bridge, each at a time of its own, and the velocities to learn there. */
    public record Point(double[] times, Tensor state, Tensor velocity) {}

    public Interpolant(ModePath path) {
        states = IntStream.range(0, TIMES)
                .mapToObj(i -> path.state((double) i / TIMES))
                .toList();
        velocities = IntStream.range(0, TIMES)
                .mapToObj(i -> path.velocity((double) i / TIMES))
                .toList();
    }

    /** At random times from 0 up to 1. */
    public Point between(Tensor source, Tensor target, RandomGenerator random) {
        int[] ticks = random.ints(source.batch(), 0, TIMES).toArray();
        Tensor noise = states.get(0).noise() == null
                ? null
                : new Noise(random.nextLong()).tensor(source.elements(), source.batch(), source.width());
        return new Point(
                Arrays.stream(ticks).mapToDouble(tick -> (double) tick / TIMES).toArray(),
                blend(states, ticks, source, target, noise),
                blend(velocities, ticks, source, target, noise));
    }

    private static Tensor blend(
            List<ModePath.Blend> table, int[] ticks, Tensor source, Tensor target, @Nullable Tensor noise) {
        int width = source.width();
        Tensor blended = new Tensor(source.elements(), ticks.length, width);
        for (int item = 0; item < ticks.length; item++) {
            ModePath.Blend blend = table.get(ticks[item]);
            float[] first = blend.first().data();
            float[] second = blend.second().data();
            Tensor third = blend.noise();
            // Factors are repeated along an axis where they have size 1.
            int down = blend.first().elements() == 1 ? 0 : blend.first().width();
            int across = blend.first().width() == 1 ? 0 : 1;
            for (int element = 0; element < source.elements(); element++) {
                for (int column = 0, i = source.offset(element, item); column < width; column++, i++) {
                    int at = element * down + column * across;
                    blended.data()[i] = first[at] * source.data()[i] + second[at] * target.data()[i];
                    if (third != null && noise != null) {
                        blended.data()[i] += third.data()[at] * noise.data()[i];
                    }
                }
            }
        }
        return blended;
    }
}
