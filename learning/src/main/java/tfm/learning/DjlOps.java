package tfm.learning;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.core.Linear;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/** The training back end, for one step. Everything that it makes belongs to the step's manager. */
final class DjlOps implements Ops<NDArray> {
    private final NDManager step;
    private final Staging staging;
    private final Function<Tensor, NDArray> weights;

    DjlOps(NDManager step, Staging staging, Function<Tensor, NDArray> weights) {
        this.step = step;
        this.staging = staging;
        this.weights = weights;
    }

    static NDArray upload(NDManager manager, Tensor values) {
        return manager.create(FloatBuffer.wrap(values.data(), 0, values.size()), shape(values));
    }

    static Shape shape(Tensor values) {
        return new Shape(values.elements(), values.batch(), values.width());
    }

    @Override
    public NDArray input(Tensor values) {
        return staging.upload(step, values);
    }

    @Override
    public NDArray weight(Tensor values) {
        return weights.apply(values);
    }

    @Override
    public NDArray dense(NDArray x, Tensor matrix, @Nullable Tensor bias) {
        // Linear adds the bias inside the product, but wants its matrix as [outputs, inputs].
        NDArray transposed = weight(matrix).squeeze(0).transpose();
        return Linear.linear(x, transposed, bias == null ? null : weight(bias).reshape(-1))
                .singletonOrThrow();
    }

    @Override
    public NDArray mix(Tensor matrix, NDArray x) {
        Shape shape = x.getShape();
        return weight(matrix)
                .squeeze(0)
                .matMul(x.reshape(shape.get(0), -1))
                .reshape(matrix.batch(), shape.get(1), shape.get(2));
    }

    @Override
    public NDArray add(NDArray a, NDArray b) {
        return a.add(b);
    }

    @Override
    public NDArray multiply(NDArray a, NDArray b) {
        return a.mul(b);
    }

    @Override
    public NDArray silu(NDArray x) {
        return x.mul(Activation.sigmoid(x));
    }

    @Override
    public NDArray clamp(NDArray x, float least, float most) {
        return x.clip(least, most);
    }

    @Override
    public NDArray concat(List<NDArray> parts) {
        return NDArrays.concat(new NDList(parts), 2);
    }
}
