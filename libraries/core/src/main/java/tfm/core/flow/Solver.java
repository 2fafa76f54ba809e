package tfm.core.flow;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Integrates a velocity field from t = 0 to t = 1 in equal steps. The {@link ModePath} says how a step combines state and velocity.
 */
public final class Solver {
    /** A step changes little with its state, so each round of undoing one gains about a digit. */
    private static final int UNDOING_ROUNDS = 6;

    private final List<Step> steps;

    /** Only the midpoint method has a half step. */
    private record Step(double from, double middle, ModePath.Blend whole, ModePath.@Nullable Blend half) {
        Tensor take(ArrayOps ops, Field field, Tensor state) {
            Tensor velocity = field.at(ops, state, from);
            return whole.apply(
                    ops, state, half == null ? velocity : field.at(ops, half.apply(ops, state, velocity), middle));
        }
    }

    /** Where a step takes its velocity. */
    public enum Method {
        /** At its start. */
        EULER,
        /** Halfway, which asks the field twice. */
        MIDPOINT
    }

    /** The velocity at a state and a time. */
    @FunctionalInterface
    public interface Field {
        Tensor at(ArrayOps ops, Tensor state, double t);
    }

    public Solver(ModePath path, Method method, int count) {
        this(path, method, count, 1);
    }

    /** One that takes the same steps, but stops at a time. */
    public Solver(ModePath path, Method method, int count, double until) {
        steps = IntStream.range(0, count)
                .filter(step -> step < until * count)
                .mapToObj(step -> {
                    double from = (double) step / count;
                    double share = Math.min(1, until * count - step);
                    double middle = (step + share / 2) / count;
                    return new Step(
                            from,
                            middle,
                            path.step(from, (step + share) / count),
                            method == Method.MIDPOINT ? path.step(from, middle) : null);
                })
                .toList();
    }

    /** Carries the state forward along a path without noise, in place. The steps allocate nothing. */
    public void solve(Field field, Tensor state) {
        solve(field, state, List.of());
    }

    /** A path with noise takes it from a sequence for each item of a state shaped [1, item, width]. */
    public void solve(Field field, Tensor state, List<Noise> noises) {
        try (ArrayOps ops = ArrayOps.open()) {
            for (Step step : steps) {
                ops.rewind();
                System.arraycopy(step.take(ops, field, state).data(), 0, state.data(), 0, state.size());
                Tensor deviation = step.whole.noise();
                for (int i = 0; deviation != null && i < state.size(); i++) {
                    state.data()[i] += deviation.data()[i % state.width()]
                            * noises.get(i / state.width()).next();
                }
            }
        }
    }

    /**
     * The inverse of {@link #solve} for a state shaped [1, item, width], in place. Each step is undone by fixed-point iteration. Steps along the
     * reversed field would add their error to that of the way there.
     */
    public void undo(Field field, Tensor state) {
        try (ArrayOps ops = ArrayOps.open()) {
            for (int index = steps.size() - 1; index >= 0; index--) {
                Step step = steps.get(index);
                float[] after = state.toArray();
                for (int round = 0; round < UNDOING_ROUNDS; round++) {
                    ops.rewind();
                    float[] reached = step.take(ops, field, state).data();
                    for (int i = 0; i < after.length; i++) {
                        state.data()[i] +=
                                (after[i] - reached[i]) / step.whole.first().data()[i % state.width()];
                    }
                }
            }
        }
    }
}
