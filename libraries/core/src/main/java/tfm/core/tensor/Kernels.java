package tfm.core.tensor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The loops that serving spends its time in. The scalar form is the reference for the vector form. */
public interface Kernels {
    /** Some kernels write up to so many values past their result, which spares them a special case for the last few. */
    int SLACK = 128;

    /** How many columns of a right-hand matrix lie side by side once it is packed. */
    int panelWidth();

    /** {@code out = a · b + bias}, for a of [rows, depth], a packed b of [depth, columns], and a packed bias. */
    void product(float[] a, float[] panels, float @Nullable [] bias, float[] out, int rows, int depth, int columns);

    /** {@code out[at + i] = a[at + i] + b[from + i]}. */
    void add(float[] a, int at, float[] b, int from, float[] out, int length);

    /** {@code out[at + i] = a[at + i] * b[from + i]}. It may write {@link #SLACK} past its end. */
    void multiply(float[] a, int at, float[] b, int from, float[] out, int length);

    /** {@code out[at + i] += factor * x[from + i]}. */
    void addScaled(float factor, float[] x, int from, float[] out, int at, int length);

    /** {@code out[at + i] = factor * x[at + i] * (1 + scale[from + i])}. */
    void scaled(float factor, float[] x, int at, float[] scale, int from, float[] out, int length);

    /** In place. The array has {@link #SLACK} after the length. */
    void silu(float[] x, int length);

    default int packedSize(int depth, int columns) {
        return (columns + panelWidth() - 1) / panelWidth() * panelWidth() * depth;
    }

    /** Cuts a matrix into panels of [depth, panelWidth], so that a product reads it in order. Zeros pad the last. */
    default void pack(float[] matrix, int depth, int columns, float[] panels) {
        int width = panelWidth();
        for (int column = 0; column < columns; column += width) {
            int filled = Math.min(width, columns - column);
            for (int k = 0; k < depth; k++) {
                int to = column * depth + k * width;
                System.arraycopy(matrix, k * columns + column, panels, to, filled);
                Arrays.fill(panels, to + filled, to + width, 0);
            }
        }
    }
}
