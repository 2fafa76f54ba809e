package tfm.core.tensor;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels on the Vector API. Each output value goes through the same operations wherever it lies in a batch, and
 * whether or not the code is compiled yet, so a forecast repeats bit for bit.
 *
 * <p>Only {@link KernelChoice} loads this class, by name.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int PANEL = 2 * LANES;

    /** Six rows of two vectors are twelve accumulators, which with their operands fill AVX2's sixteen registers. */
    private static final int TILE = 6;

    /** Adding 1.5 · 2²³ rounds a float to a whole number and leaves that number in its lowest bits. */
    private static final float ROUNDER = 12_582_912f;

    private static final float[] ZEROS = new float[PANEL];

    @Override
    public int panelWidth() {
        return PANEL;
    }

    @Override
    public void product(float[] a, float[] panels, float[] bias, float[] out, int rows, int depth, int columns) {
        int whole = columns / PANEL * PANEL;
        // The last, partial panel is computed in full beside the output, and its real columns are copied over.
        float[] edge = whole < columns ? new float[TILE * PANEL] : null;
        float[] edgeBias = bias == null || edge == null ? ZEROS : Arrays.copyOfRange(bias, whole, whole + PANEL);
        float[] start = bias == null ? ZEROS : bias;
        int row = 0;
        while (row < rows) {
            int height = rows - row >= TILE ? TILE : 1;
            for (int column = 0; column < whole; column += PANEL) {
                int from = bias == null ? 0 : column;
                if (height == TILE) {
                    tile(
                            a,
                            row * depth,
                            depth,
                            panels,
                            column * depth,
                            start,
                            from,
                            out,
                            row * columns + column,
                            columns);
                } else {
                    line(a, row * depth, depth, panels, column * depth, start, from, out, row * columns + column);
                }
            }
            if (edge != null) {
                if (height == TILE) {
                    tile(a, row * depth, depth, panels, whole * depth, edgeBias, 0, edge, 0, PANEL);
                } else {
                    line(a, row * depth, depth, panels, whole * depth, edgeBias, 0, edge, 0);
                }
                for (int i = 0; i < height; i++) {
                    System.arraycopy(edge, i * PANEL, out, (row + i) * columns + whole, columns - whole);
                }
            }
            row += height;
        }
    }

    private static void tile(
            float[] a,
            int at,
            int depth,
            float[] panels,
            int panel,
            float[] bias,
            int from,
            float[] out,
            int to,
            int stride) {
        FloatVector l0 = FloatVector.fromArray(SPECIES, bias, from);
        FloatVector r0 = FloatVector.fromArray(SPECIES, bias, from + LANES);
        FloatVector l1 = l0, l2 = l0, l3 = l0, l4 = l0, l5 = l0;
        FloatVector r1 = r0, r2 = r0, r3 = r0, r4 = r0, r5 = r0;
        for (int k = 0; k < depth; k++) {
            FloatVector left = FloatVector.fromArray(SPECIES, panels, panel + k * PANEL);
            FloatVector right = FloatVector.fromArray(SPECIES, panels, panel + k * PANEL + LANES);
            FloatVector x = FloatVector.broadcast(SPECIES, a[at + k]);
            l0 = x.fma(left, l0);
            r0 = x.fma(right, r0);
            x = FloatVector.broadcast(SPECIES, a[at + depth + k]);
            l1 = x.fma(left, l1);
            r1 = x.fma(right, r1);
            x = FloatVector.broadcast(SPECIES, a[at + 2 * depth + k]);
            l2 = x.fma(left, l2);
            r2 = x.fma(right, r2);
            x = FloatVector.broadcast(SPECIES, a[at + 3 * depth + k]);
            l3 = x.fma(left, l3);
            r3 = x.fma(right, r3);
            x = FloatVector.broadcast(SPECIES, a[at + 4 * depth + k]);
            l4 = x.fma(left, l4);
            r4 = x.fma(right, r4);
            x = FloatVector.broadcast(SPECIES, a[at + 5 * depth + k]);
            l5 = x.fma(left, l5);
            r5 = x.fma(right, r5);
        }
        l0.intoArray(out, to);
        r0.intoArray(out, to + LANES);
        l1.intoArray(out, to + stride);
        r1.intoArray(out, to + stride + LANES);
        l2.intoArray(out, to + 2 * stride);
        r2.intoArray(out, to + 2 * stride + LANES);
        l3.intoArray(out, to + 3 * stride);
        r3.intoArray(out, to + 3 * stride + LANES);
        l4.intoArray(out, to + 4 * stride);
        r4.intoArray(out, to + 4 * stride + LANES);
        l5.intoArray(out, to + 5 * stride);
        r5.intoArray(out, to + 5 * stride + LANES);
    }

    private static void line(
            float[] a, int at, int depth, float[] panels, int panel, float[] bias, int from, float[] out, int to) {
        FloatVector left = FloatVector.fromArray(SPECIES, bias, from);
        FloatVector right = FloatVector.fromArray(SPECIES, bias, from + LANES);
        for (int k = 0; k < depth; k++) {
            FloatVector x = FloatVector.broadcast(SPECIES, a[at + k]);
            left = x.fma(FloatVector.fromArray(SPECIES, panels, panel + k * PANEL), left);
            right = x.fma(FloatVector.fromArray(SPECIES, panels, panel + k * PANEL + LANES), right);
        }
        left.intoArray(out, to);
        right.intoArray(out, to + LANES);
    }

    @Override
    public void add(float[] a, int at, float[] b, int from, float[] out, int length) {
        int i = 0;
        for (; i < SPECIES.loopBound(length); i += LANES) {
            FloatVector.fromArray(SPECIES, a, at + i)
                    .add(FloatVector.fromArray(SPECIES, b, from + i))
                    .intoArray(out, at + i);
        }
        for (; i < length; i++) {
            out[at + i] = a[at + i] + b[from + i];
        }
    }

    @Override
    public void multiply(float[] a, int at, float[] b, int from, float[] out, int length) {
        int i = 0;
        for (; i < SPECIES.loopBound(length); i += LANES) {
            FloatVector.fromArray(SPECIES, a, at + i)
                    .mul(FloatVector.fromArray(SPECIES, b, from + i))
                    .intoArray(out, at + i);
        }
        for (; i < length; i++) {
            out[at + i] = a[at + i] * b[from + i];
        }
    }

    @Override
    public void addScaled(float factor, float[] x, int from, float[] out, int at, int length) {
        int i = 0;
        for (; i < SPECIES.loopBound(length); i += LANES) {
            FloatVector.fromArray(SPECIES, x, from + i)
                    .mul(factor)
                    .add(FloatVector.fromArray(SPECIES, out, at + i))
                    .intoArray(out, at + i);
        }
        for (; i < length; i++) {
            out[at + i] += factor * x[from + i];
        }
    }

    @Override
    public void silu(float[] x, float[] out, int length) {
        int whole = SPECIES.loopBound(length);
        siluOfWholeVectors(x, out, whole);
        if (whole < length) {
            float[] rest = Arrays.copyOfRange(x, whole, whole + LANES);
            siluOfWholeVectors(rest, rest, LANES);
            System.arraycopy(rest, 0, out, whole, length - whole);
        }
    }

    /**
     * The API's own EXP may round differently before and after compilation. This one is exp(−x) = 2ⁿ · 2ᶠ, with n whole,
     * |f| ≤ ½, and the Taylor series of 2ᶠ to the sixth power, which is right to about 2e-7.
     */
    private static void siluOfWholeVectors(float[] x, float[] out, int length) {
        for (int i = 0; i < length; i += LANES) {
            FloatVector value = FloatVector.fromArray(SPECIES, x, i);
            FloatVector power = value.mul(-1.442695f).max(-120f).min(120f);
            FloatVector rounded = power.add(ROUNDER);
            FloatVector f = power.sub(rounded.sub(ROUNDER));
            FloatVector series = f.mul(1.540353e-4f)
                    .add(1.3333558e-3f)
                    .mul(f)
                    .add(9.618129e-3f)
                    .mul(f)
                    .add(5.550411e-2f)
                    .mul(f)
                    .add(0.2402265f)
                    .mul(f)
                    .add(0.6931472f)
                    .mul(f)
                    .add(1f);
            FloatVector exp = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .add(series.reinterpretAsInts())
                    .reinterpretAsFloats();
            value.div(exp.add(1f)).intoArray(out, i);
        }
    }
}
