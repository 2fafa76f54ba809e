package tfm.core.tensor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The operations that networks are written in. DJL implements them for training and {@link ArrayOps} for serving.
 * Every value is shaped [element, batch, width], as a {@link Tensor} is.
 *
 * @param <T> the back end's own tensor type
 */
public interface Ops<T> {
    /** Added to the mean square in {@link #normalized}. */
    float TINY = 1e-6f;

    /** Values that are used once. */
    T input(Tensor values);

    /** A parameter or a constant, which the back end may keep on its device. */
    T weight(Tensor values);

    /** {@code x · matrix + bias}, along the width. */
    T dense(T x, Tensor matrix, @Nullable Tensor bias);

    /**
     * {@code matrix · x}, along the elements: a change of basis. If x has c times as many elements as the matrix has
     * columns, each c in a row are the channels of one, and share the matrix.
     */
    T mix(Tensor matrix, T x);

    /** A sparse {@code matrix · x} for each matrix, side by side: each element's weighted sums of some others. */
    T gather(List<SparseMatrix> matrices, T x);

    /** Cuts each item's values, taken element by element, into elements of another width. */
    T regroup(T x, int width);

    /** The sum, with {@code b} repeated along its first two axes where they have size 1. */
    T add(T a, T b);

    /** As {@link #add}, for an {@code a} that an operation has just made and that is not used again. */
    T addTo(T a, T b);

    /** The product value by value, with {@code b} repeated as in {@link #add}. */
    T multiply(T a, T b);

    /** {@code x / (1 + exp(−x))}. It may overwrite x. */
    T silu(T x);

    T exp(T x);

    /** Each row divided by its root mean square, and multiplied by {@code 1 + scale}, which is repeated along the batch where that has size 1. */
    T normalized(T x, T scale);

    /** Some elements of a weight, each as often as it is listed. */
    T select(Tensor weight, int[] elements);

    T clamp(T x, float least, float most);

    /** Joins two tensors along the width. */
    T concat(T a, T b);
}
