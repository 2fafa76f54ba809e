package tfm.core.tensor;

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

    /** Adding 1.5 · 2²³ rounds a float to a whole number and leaves that number in its lowest bits. */
    private static final float ROUNDER = 12_582_912f;

    @Override
    public int panelWidth() {
        return VectorProduct.PANEL;
    }

    @Override
    public void product(float[] a, float[] panels, float[] bias, float[] out, int rows, int depth, int columns) {
        VectorProduct.of(a, panels, bias, out, rows, depth, columns);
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
        for (int end = Math.min(length, Math.min(a.length - at, b.length - from) - LANES + 1); i < end; i += LANES) {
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

    /**
     * The API's own EXP may round differently before and after compilation. This one is exp(−x) = 2ⁿ · 2ᶠ, with n whole,
     * |f| ≤ ½, and the Taylor series of 2ᶠ to the sixth power, which is right to about 2e-7.
     */
    @Override
    public void silu(float[] x, int length) {
        for (int i = 0; i < length; i += LANES) {
            FloatVector value = FloatVector.fromArray(SPECIES, x, i);
            FloatVector power = value.mul(-1.442695f);
            // Quicker than min and max, which look for NaN.
            power = power.blend(120f, power.compare(VectorOperators.GT, 120f)).blend(-120f, power.lt(-120f));
            FloatVector rounded = power.add(ROUNDER);
            FloatVector f = power.sub(rounded.sub(ROUNDER));
            FloatVector series = f.fma(1.540353e-4f, 1.3333558e-3f)
                    .fma(f, FloatVector.broadcast(SPECIES, 9.618129e-3f))
                    .fma(f, FloatVector.broadcast(SPECIES, 5.550411e-2f))
                    .fma(f, FloatVector.broadcast(SPECIES, 0.2402265f))
                    .fma(f, FloatVector.broadcast(SPECIES, 0.6931472f))
                    .fma(f, FloatVector.broadcast(SPECIES, 1f));
            FloatVector exp = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .add(series.reinterpretAsInts())
                    .reinterpretAsFloats();
            value.div(exp.add(1f)).intoArray(x, i);
        }
    }
}
