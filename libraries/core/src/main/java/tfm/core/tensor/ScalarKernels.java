package tfm.core.tensor;

import org.jspecify.annotations.Nullable;

/** Plain loops, for a JVM or processor without usable vectors. */
final class ScalarKernels implements Kernels {
    @Override
    public int panelWidth() {
        return 1;
    }

    @Override
    public void product(
            float[] a, float[] panels, float @Nullable [] bias, float[] out, int rows, int depth, int columns) {
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                float sum = 0;
                for (int k = 0; k < depth; k++) {
                    sum += a[row * depth + k] * panels[column * depth + k];
                }
                out[row * columns + column] = bias == null ? sum : sum + bias[column];
            }
        }
    }

    @Override
    public void add(float[] a, int at, float[] b, int from, float[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[at + i] = a[at + i] + b[from + i];
        }
    }

    @Override
    public void multiply(float[] a, int at, float[] b, int from, float[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[at + i] = a[at + i] * b[from + i];
        }
    }

    @Override
    public void addScaled(float factor, float[] x, int from, float[] out, int at, int length) {
        for (int i = 0; i < length; i++) {
            out[at + i] += factor * x[from + i];
        }
    }

    @Override
    public void scaled(float factor, float[] x, int at, float[] scale, int from, float[] out, int length) {
        for (int i = 0; i < length; i++) {
            out[at + i] = x[at + i] * factor * (scale[from + i] + 1);
        }
    }

    @Override
    public void silu(float[] x, int length) {
        for (int i = 0; i < length; i++) {
            x[i] = (float) (x[i] / (1 + Math.exp(-x[i])));
        }
    }
}
