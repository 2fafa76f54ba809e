package tfm.core.flow;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Integrates a velocity field from t = 0 to t = 1 in equal steps. The {@link ModePath} says how a step combines state and velocity.
 */
public final class Solver {
    private final List<ModePath.Blend> wholeSteps;
    private final List<ModePath.Blend> halfSteps;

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

    public Solver(ModePath path, Method method, int steps) {
        wholeSteps = steps(path, steps, 1);
        halfSteps = method == Method.MIDPOINT ? steps(path, steps, 0.5) : List.of();
    }

    /** Carries the state from t = 0 to t = 1, in place. The steps allocate nothing. */
    public void solve(Field field, Tensor state) {
        try (ArrayOps ops = ArrayOps.open()) {
            for (int step = 0; step < wholeSteps.size(); step++) {
                ops.rewind();
                Tensor velocity = field.at(ops, state, (double) step / wholeSteps.size());
                if (!halfSteps.isEmpty()) {
                    velocity = field.at(
                            ops, halfSteps.get(step).apply(ops, state, velocity), (step + 0.5) / wholeSteps.size());
                }
                System.arraycopy(
                        wholeSteps.get(step).apply(ops, state, velocity).data(), 0, state.data(), 0, state.size());
            }
        }
    }

    private static List<ModePath.Blend> steps(ModePath path, int count, double share) {
        return IntStream.range(0, count)
                .mapToObj(step -> path.step((double) step / count, (step + share) / count))
                .toList();
    }
}
