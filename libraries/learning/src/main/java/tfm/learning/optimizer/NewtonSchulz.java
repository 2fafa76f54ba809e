package tfm.learning.optimizer;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.nio.FloatBuffer;
import java.util.stream.IntStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** Brings all singular values of some matrices near 1. Each turn applies a x + b x³ + c x⁵ to them. */
final class NewtonSchulz {
    private static final int TURNS = 5;
    private static final float A = 3.4445f;
    private static final float B = -4.775f;
    private static final float C = 2.0315f;
    private static final float TINY = 1e-12f;

    private NewtonSchulz() {}

    /** For matrices stacked as [matrix, row, column]. On the CPU our own kernels, on all cores, are quicker than PyTorch's. */
    static NDArray orthogonalized(NDArray matrices) {
        if (matrices.getShape().get(1) > matrices.getShape().get(2)) {
            return orthogonalized(matrices.swapAxes(1, 2)).swapAxes(1, 2);
        }
        return matrices.getDevice().isGpu() ? onDevice(matrices) : onHost(matrices);
    }

    /** Each plain number would be uploaded at each use, and an upload waits for the device. */
    static NDArray onDevice(NDArray matrices) {
        NDList constants =
                matrices.getManager().create(new float[] {A, B, C, TINY}).split(4);
        NDArray x = matrices.div(
                matrices.square().sum(new int[] {1, 2}, true).sqrt().addi(constants.get(3)));
        for (int turn = 0; turn < TURNS; turn++) {
            NDArray gram = x.matMul(x.swapAxes(1, 2));
            x = gram.matMul(gram)
                    .muli(constants.get(2))
                    .addi(gram.muli(constants.get(1)))
                    .matMul(x)
                    .addi(x.muli(constants.get(0)));
        }
        return x;
    }

    /** The result shares the memory of a copy that PyTorch owns, since a new buffer for each step would wait for a collection. */
    private static NDArray onHost(NDArray matrices) {
        int rows = (int) matrices.getShape().get(1);
        int columns = (int) matrices.getShape().get(2);
        NDArray result = matrices.reshape(-1).duplicate();
        FloatBuffer all = result.toByteBuffer(true).asFloatBuffer();
        IntStream.range(0, (int) matrices.getShape().get(0)).parallel().forEach(index -> {
            float[] x = new float[rows * columns];
            all.get(index * x.length, x);
            orthogonalize(x, rows, columns);
            all.put(index * x.length, x);
        });
        return result.reshape(matrices.getShape());
    }

    private static void orthogonalize(float[] x, int rows, int columns) {
        double squares = 0;
        for (float value : x) {
            squares += value * value;
        }
        scale(x, x.length, 1 / ((float) Math.sqrt(squares) + TINY));
        for (int turn = 0; turn < TURNS; turn++) {
            try (ArrayOps ops = ArrayOps.open()) {
                float[] gram = product(
                        ops, x, Tensor.matrix(rows, columns, x).transposed().data(), rows, columns, rows);
                float[] inner = ops.take(1, rows, rows).data();
                System.arraycopy(gram, 0, inner, 0, rows * rows);
                scale(inner, rows * rows, C);
                float[] factor =
                        plusIdentity(product(ops, gram, plusIdentity(inner, rows, B), rows, rows, rows), rows, A);
                System.arraycopy(product(ops, factor, x, rows, rows, columns), 0, x, 0, x.length);
            }
        }
    }

    private static float[] product(ArrayOps ops, float[] left, float[] right, int rows, int depth, int columns) {
        return ops.mix(Tensor.matrix(rows, depth, left), new Tensor(depth, 1, columns, right))
                .data();
    }

    private static void scale(float[] values, int count, float factor) {
        for (int i = 0; i < count; i++) {
            values[i] *= factor;
        }
    }

    private static float[] plusIdentity(float[] square, int size, float times) {
        for (int i = 0; i < size; i++) {
            square[i * size + i] += times;
        }
        return square;
    }
}
