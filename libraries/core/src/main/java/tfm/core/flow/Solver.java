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

    private final Method method;
    private final List<Step> steps;

    /** Euler's method has no half step. */
    private record Step(double from, double middle, ModePath.Blend whole, ModePath.@Nullable Blend half) {}

    /** Where a step takes its velocity. */
    public enum Method {
        /** At its start. */
        EULER,
        /** Halfway, which asks the field twice. */
        MIDPOINT,
        /** Halfway, where the last step's velocity leads, which asks the field once. */
        LEAP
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
        this.method = method;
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
                            method == Method.EULER ? null : path.step(from, middle));
                })
                .toList();
    }

    /** Carries the state forward along a path without noise, in place. The steps allocate nothing. */
    public void solve(Field field, Tensor state) {
        solve(field, state, List.of());
    }

    /** A path with noise takes it from a sequence for each item of a state shaped [1, item, width]. */
    public void solve(Field field, Tensor state, List<Noise> noises) {
        Tensor last = method == Method.LEAP ? new Tensor(state.elements(), state.batch(), state.width()) : state;
        try (ArrayOps ops = ArrayOps.open()) {
            for (Step step : steps) {
                ops.rewind();
                Tensor velocity = velocity(ops, step, field, state, last);
                if (method == Method.LEAP) {
                    System.arraycopy(velocity.data(), 0, last.data(), 0, state.size());
                }
                System.arraycopy(step.whole.apply(ops, state, velocity).data(), 0, state.data(), 0, state.size());
                Tensor deviation = step.whole.noise();
                for (int i = 0; deviation != null && i < state.size(); i++) {
                    state.data()[i] += deviation.data()[i % state.width()]
                            * noises.get(i / state.width()).next();
                }
            }
        }
    }

    /**
     * The inverse of {@link #solve} for a state shaped [1, item, width], in place. Each step is undone by fixed-point iteration, which a leap does not allow. Steps along the
     * reversed field would add their error to that of the way there.
     */
    public void undo(Field field, Tensor state) {
        try (ArrayOps ops = ArrayOps.open()) {
            for (int index = steps.size() - 1; index >= 0; index--) {
                Step step = steps.get(index);
                float[] after = state.toArray();
                for (int round = 0; round < UNDOING_ROUNDS; round++) {
                    ops.rewind();
                    float[] reached = step.whole
                            .apply(ops, state, velocity(ops, step, field, state, state))
                            .data();
                    for (int i = 0; i < after.length; i++) {
                        state.data()[i] +=
                                (after[i] - reached[i]) / step.whole.first().data()[i % state.width()];
                    }
                }
            }
        }
    }

    private Tensor velocity(ArrayOps ops, Step step, Field field, Tensor state, Tensor last) {
        if (step.half == null) {
            return field.at(ops, state, step.from);
        }
        return field.at(
                ops,
                step.half.apply(ops, state, method == Method.LEAP ? last : field.at(ops, state, step.from)),
                step.middle);
    }
}
