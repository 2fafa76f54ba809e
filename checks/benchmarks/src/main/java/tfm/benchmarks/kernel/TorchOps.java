package tfm.benchmarks.kernel;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.core.Linear;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;
import tfm.learning.DeviceChoice;
import tfm.learning.Learner;

/** Inference on libtorch at its best: weights and inputs are there already, in the shapes that it wants. */
final class TorchOps implements Ops<NDArray>, AutoCloseable {
    private final NDManager lasting;
    private final IdentityHashMap<Tensor, NDArray> kept = new IdentityHashMap<>();
    private final IdentityHashMap<SparseMatrix, Tensor> dense = new IdentityHashMap<>();
    private final List<NDArray> results = new ArrayList<>();

    TorchOps() {
        System.setProperty("ai.djl.pytorch.num_threads", "1");
        // A learner starts the engine with its telemetry and downloads off.
        Learner.on(DeviceChoice.CPU);
        lasting = NDManager.newBaseManager();
    }

    @Override
    public NDArray input(Tensor values) {
        return weight(values);
    }

    @Override
    public NDArray weight(Tensor values) {
        return keep(values, values, values.elements(), values.batch(), values.width());
    }

    @Override
    public NDArray dense(NDArray x, Tensor matrix, @Nullable Tensor bias) {
        NDArray weights = kept.containsKey(matrix)
                ? kept.get(matrix)
                : keep(matrix, matrix.transposed(), matrix.width(), matrix.batch());
        return result(Linear.linear(x, weights, bias == null ? null : keep(bias, bias, bias.width()))
                .singletonOrThrow());
    }

    @Override
    public NDArray mix(Tensor matrix, NDArray x) {
        NDArray product = result(
                keep(matrix, matrix, matrix.batch(), matrix.width()).matMul(result(x.reshape(matrix.width(), -1))));
        return result(product.reshape(-1, x.getShape().get(1), x.getShape().get(2)));
    }

    @Override
    public NDArray gather(List<SparseMatrix> matrices, NDArray x) {
        return matrices.stream()
                .map(matrix -> mix(
                        dense.computeIfAbsent(
                                matrix, sparse -> Tensor.of(1, sparse.height(), sparse.width(), sparse.toDense()::get)),
                        x))
                .reduce(this::concat)
                .orElseThrow();
    }

    @Override
    public NDArray regroup(NDArray x, int width) {
        throw new UnsupportedOperationException("the default networks keep their coordinates");
    }

    @Override
    public NDArray add(NDArray a, NDArray b) {
        return result(a.add(b));
    }

    @Override
    public NDArray addTo(NDArray a, NDArray b) {
        return a.addi(b);
    }

    @Override
    public NDArray multiply(NDArray a, NDArray b) {
        return result(a.mul(b));
    }

    @Override
    public NDArray silu(NDArray x) {
        return result(Activation.sigmoid(x).muli(x));
    }

    @Override
    public NDArray exp(NDArray x) {
        return result(x.exp());
    }

    @Override
    public NDArray normalized(NDArray x, NDArray scale) {
        NDArray size = result(
                result(result(x.square()).mean(new int[] {2}, true)).addi(TINY).sqrt());
        return result(x.div(size)).muli(result(scale.add(1)));
    }

    @Override
    public NDArray select(Tensor weight, int[] elements) {
        NDArray rows = result(
                lasting.create(Arrays.stream(elements).asLongStream().toArray(), new Shape(elements.length, 1, 1)));
        return result(
                weight(weight).gather(result(rows.broadcast(elements.length, weight.batch(), weight.width())), 0));
    }

    @Override
    public NDArray clamp(NDArray x, float least, float most) {
        return result(x.clip(least, most));
    }

    @Override
    public NDArray concat(NDArray a, NDArray b) {
        return result(a.concat(b, 2));
    }

    /** Frees the results so far. */
    void rewind() {
        results.forEach(NDArray::close);
        results.clear();
    }

    @Override
    public void close() {
        lasting.close();
    }

    private NDArray keep(Tensor key, Tensor values, long... shape) {
        return kept.computeIfAbsent(key, first -> lasting.create(values.toArray(), new Shape(shape)));
    }

    private NDArray result(NDArray array) {
        results.add(array);
        return array;
    }
}
