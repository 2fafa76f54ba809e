package tfm.core.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** Follows a field dz/dθ in equal steps of time: {@code z += (θ(t′) − θ(t)) F(z, t)}. */
public final class EulerSolver {
    private final List<Tensor> turns = new ArrayList<>();

    /** The slope at a state and a time. */
    @FunctionalInterface
    public interface Field {
        Tensor at(ArrayOps ops, Tensor state, double t);
    }

    /** Takes θ(t), shaped [mode, 1, component]. */
    public EulerSolver(DoubleFunction<Tensor> angle, int steps) {
        for (int step = 0; step < steps; step++) {
            Tensor from = angle.apply((double) step / steps);
            Tensor to = angle.apply((step + 1.0) / steps);
            turns.add(Tensor.of(from.elements(), 1, from.width(), i -> to.data()[i] - from.data()[i]));
        }
    }

    /** Carries the state from t = 0 to t = 1, in place. */
    public void solve(Field field, Tensor state) {
        for (int step = 0; step < turns.size(); step++) {
            try (ArrayOps ops = ArrayOps.open()) {
                Tensor slope = field.at(ops, state, (double) step / turns.size());
                Tensor next = ops.add(state, ops.multiply(slope, turns.get(step)));
                System.arraycopy(next.data(), 0, state.data(), 0, state.size());
            }
        }
    }
}
