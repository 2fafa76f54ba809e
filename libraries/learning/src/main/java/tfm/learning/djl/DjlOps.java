package tfm.learning.djl;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.ndarray.types.SparseFormat;
import ai.djl.nn.Activation;
import ai.djl.nn.core.Embedding;
import ai.djl.nn.core.Linear;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** The training back end, for one step. Everything that it makes belongs to the step's manager. */
public final class DjlOps implements Ops<NDArray> {
    private final NDManager step;
    private final Staging staging;
    private final Function<Tensor, NDArray> weights;
    private final Function<SparseMatrix, NDArray> operators;

    public DjlOps(
            NDManager step,
            Staging staging,
            Function<Tensor, NDArray> weights,
            Function<SparseMatrix, NDArray> operators) {
        this.operators = operators;
        this.step = step;
        this.staging = staging;
        this.weights = weights;
    }

    public static NDArray upload(NDManager manager, Tensor values) {
        return manager.create(FloatBuffer.wrap(values.data(), 0, values.size()), shape(values));
    }

    public static NDArray upload(NDManager manager, SparseMatrix matrix) {
        long[] rows = IntStream.range(0, matrix.height())
                .flatMap(row -> IntStream.range(matrix.starts()[row], matrix.starts()[row + 1])
                        .map(k -> row))
                .asLongStream()
                .toArray();
        float[] values = Tensor.floats(rows.length, k -> matrix.values()[k]);
        NDArray places = manager.create(new long[][] {
            rows, Arrays.stream(matrix.columns()).asLongStream().toArray()
        });
        // NDManager.createCoo lets go of the buffer of its indices, which PyTorch goes on reading. These stay in the
        // manager.
        NDArray sparse = JniUtils.createSparseCoo(
                (PtNDArray) places, (PtNDArray) manager.create(values), new Shape(matrix.height(), matrix.width()));
        // A GPU sorts the entries at each product unless they are marked as coalesced. DJL has no call for that, but
        // these three leave the mark.
        return sparse.sign().mul(sparse.abs());
    }

    public static Shape shape(Tensor values) {
        return new Shape(values.elements(), values.batch(), values.width());
    }

    /** A factor for the loss. Given a plain number, DJL frees its buffer at once, though the backward pass still reads it. */
    public NDArray constant(double value) {
        return step.create((float) value);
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
        return alongElements(weight(matrix).squeeze(0), x);
    }

    @Override
    public NDArray gather(List<SparseMatrix> matrices, NDArray x) {
        List<NDArray> parts = matrices.stream()
                .map(matrix -> matrix.values().length == 0 ? x.zerosLike() : alongElements(operators.apply(matrix), x))
                .toList();
        return parts.size() == 1 ? parts.get(0) : NDArrays.concat(new NDList(parts), 2);
    }

    @Override
    public NDArray regroup(NDArray x, int width) {
        return x.getShape().get(2) == width
                ? x
                : x.swapAxes(0, 1).reshape(x.getShape().get(1), -1, width).swapAxes(0, 1);
    }

    @Override
    public NDArray add(NDArray a, NDArray b) {
        return a.add(b);
    }

    @Override
    public NDArray addTo(NDArray a, NDArray b) {
        return a.addi(b);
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
    public NDArray exp(NDArray x) {
        return x.exp();
    }

    @Override
    public NDArray normalized(NDArray x, NDArray scale) {
        NDArray size = x.square().mean(new int[] {2}, true).add(constant(TINY)).sqrt();
        return x.mul(constant(1).div(size)).mul(scale.add(constant(1)));
    }

    /** The gradient of PyTorch's gather is added up in another order each time on a GPU, and that of an embedding is not. */
    @Override
    public NDArray select(Tensor weight, int[] elements) {
        NDArray rows = step.create(Arrays.stream(elements).asLongStream().toArray());
        return Embedding.embedding(rows, weight(weight).reshape(weight.elements(), -1), SparseFormat.DENSE)
                .singletonOrThrow()
                .reshape(elements.length, weight.batch(), weight.width());
    }

    @Override
    public NDArray clamp(NDArray x, float least, float most) {
        return x.clip(least, most);
    }

    @Override
    public NDArray concat(NDArray a, NDArray b) {
        return a.concat(b, 2);
    }

    private static NDArray alongElements(NDArray matrix, NDArray x) {
        return matrix.matMul(x.reshape(matrix.getShape().get(1), -1))
                .reshape(-1, x.getShape().get(1), x.getShape().get(2));
    }
}
