package tfm.core.flow;

import org.jspecify.annotations.Nullable;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A {@link ModeBridge} for all modes at once, in the coordinates that a network works in. Each mode's part is linear.
 */
public interface ModePath {
    /** {@code first ∘ x + second ∘ y + noise ∘ ε}, with factors shaped [element, 1, width] that serve every item of a batch. */
    record Blend(Tensor first, Tensor second, @Nullable Tensor noise) {
        Blend(Tensor first, Tensor second) {
            this(first, second, null);
        }

        /** Without the noise. */
        Tensor apply(ArrayOps ops, Tensor x, Tensor y) {
            return ops.addTo(ops.multiply(x, first), ops.multiply(y, second));
        }
    }

    /** Where the bridge stands at a time, from its two ends. */
    Blend state(double t);

    /** The velocity that a network learns there, from the two ends and the ε of the state. */
    Blend velocity(double t);

    /** The state at a later time, from a state and a velocity that is held in between. */
    Blend step(double from, double to);

    /** The factor that takes the state at a time back to the size of its coefficients. */
    Tensor scale(double t);
}
