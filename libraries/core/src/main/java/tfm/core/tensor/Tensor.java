package tfm.core.tensor;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Floats shaped [element, batch, width], with the last axis contiguous. Elements come first so that a product with the
 * basis is one matrix product for a whole batch. A matrix is [1, rows, columns].
 *
 * <p>Tensors are compared by identity, which is how a back end recognizes a weight. A weight never changes.
 */
public final class Tensor {
    private final int elements;
    private final int batch;
    private final int width;
    private final float[] data;
    private volatile @Nullable Packed packed;

    private record Packed(Kernels kernels, float[] panels) {}

    /** Zeros. */
    public Tensor(int elements, int batch, int width) {
        this(elements, batch, width, new float[Math.multiplyExact(Math.multiplyExact(elements, batch), width)]);
    }

    /** Wraps an array, which may be longer than needed. */
    public Tensor(int elements, int batch, int width, float[] data) {
        if ((long) elements * batch * width > data.length) {
            throw new IllegalArgumentException(data.length + " values cannot fill " + List.of(elements, batch, width));
        }
        this.elements = elements;
        this.batch = batch;
        this.width = width;
        this.data = data;
    }

    public static Tensor matrix(int rows, int columns, float[] data) {
        return new Tensor(1, rows, columns, data);
    }

    /** A matrix of at least one row. */
    public static Tensor ofRows(float[][] rows) {
        Tensor matrix = new Tensor(1, rows.length, rows[0].length);
        Arrays.stream(rows).forEach(FloatBuffer.wrap(matrix.data)::put);
        return matrix;
    }

    /** A tensor with the function's value at each flat index. */
    public static Tensor of(int elements, int batch, int width, IntToDoubleFunction value) {
        Tensor tensor = new Tensor(elements, batch, width);
        for (int i = 0; i < tensor.data.length; i++) {
            tensor.data[i] = (float) value.applyAsDouble(i);
        }
        return tensor;
    }

    /** Some elements of tensors of one item each, as the items of a batch. */
    public static Tensor stacked(List<Tensor> items, int[] elements) {
        Tensor all = new Tensor(elements.length, items.size(), items.get(0).width);
        for (int item = 0; item < items.size(); item++) {
            for (int row = 0; row < elements.length; row++) {
                System.arraycopy(
                        items.get(item).data, elements[row] * all.width, all.data, all.offset(row, item), all.width);
            }
        }
        return all;
    }

    /** An array with the function's value at each index. */
    public static float[] floats(int length, IntToDoubleFunction value) {
        return of(1, 1, length, value).data;
    }

    public int elements() {
        return elements;
    }

    public int batch() {
        return batch;
    }

    public int width() {
        return width;
    }

    public List<Integer> shape() {
        return List.of(elements, batch, width);
    }

    public int size() {
        return elements * batch * width;
    }

    /** The array itself. Only its first {@link #size} values count. */
    public float[] data() {
        return data;
    }

    /** Where the values of an element and a batch item start in {@link #data}. */
    public int offset(int element, int item) {
        return (element * batch + item) * width;
    }

    public float get(int element, int item, int column) {
        return data[offset(element, item) + column];
    }

    public void set(int element, int item, int column, float value) {
        data[offset(element, item) + column] = value;
    }

    /** A copy of the values, which outlives the workspace. */
    public float[] toArray() {
        return Arrays.copyOf(data, size());
    }

    /** The same in this shape. */
    public Tensor copy() {
        return new Tensor(elements, batch, width, toArray());
    }

    /** A copy of each item of a tensor shaped [1, item, width]. */
    public float[][] items() {
        return IntStream.range(0, batch)
                .mapToObj(item -> Arrays.copyOfRange(data, item * width, (item + 1) * width))
                .toArray(float[][]::new);
    }

    /** This shape, with a function of each value. */
    public Tensor map(DoubleUnaryOperator function) {
        return of(elements, batch, width, i -> function.applyAsDouble(data[i]));
    }

    /** The transpose of a matrix. */
    public Tensor transposed() {
        Tensor transposed = new Tensor(1, width, batch);
        for (int row = 0; row < batch; row++) {
            for (int column = 0; column < width; column++) {
                transposed.data[column * batch + row] = data[row * width + column];
            }
        }
        return transposed;
    }

    /** A weight matrix in the kernels' layout, made once. */
    float[] panels(Kernels kernels) {
        Packed current = packed;
        if (current == null || !current.kernels.equals(kernels)) {
            current = new Packed(kernels, new float[kernels.packedSize(batch, width)]);
            kernels.pack(data, batch, width, current.panels);
            packed = current;
        }
        return current.panels;
    }
}
