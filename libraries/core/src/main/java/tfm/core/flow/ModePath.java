package tfm.core.flow;

import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A {@link Bridge} for all modes at once, in the coordinates that a network works in. Each mode's part is linear.
 */
public interface ModePath {
    /** {@code first ∘ x + second ∘ y}, with factors shaped [element, 1, width] that serve every item of a batch. */
    record Blend(Tensor first, Tensor second) {
        Tensor apply(ArrayOps ops, Tensor x, Tensor y) {
            return ops.addTo(ops.multiply(x, first), ops.multiply(y, second));
        }
    }

    /** Where the bridge stands at a time, from its two ends. */
    Blend state(double t);

    /** The velocity that a network learns there, from the two ends. */
    Blend velocity(double t);

    /** The state at a later time, from a state and a velocity that is held in between. */
    Blend step(double from, double to);
}
