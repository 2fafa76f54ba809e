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
    private static final FloatVector ROUNDER = all(12_582_912f);

    /** With its constants broadcast in place, {@link #silu} is too long for the JIT to inline whole, and the rest allocates each vector. */
    private static final FloatVector MINUS_LOG2_E = all(-1.442695f);

    private static final FloatVector MOST_POWER = all(120);
    private static final FloatVector LEAST_POWER = all(-120);
    private static final FloatVector ONE = all(1);
    private static final FloatVector TAYLOR_1 = all(0.6931472f);
    private static final FloatVector TAYLOR_2 = all(0.2402265f);
    private static final FloatVector TAYLOR_3 = all(5.550411e-2f);
    private static final FloatVector TAYLOR_4 = all(9.618129e-3f);
    private static final FloatVector TAYLOR_5 = all(1.3333558e-3f);
    private static final FloatVector TAYLOR_6 = all(1.540353e-4f);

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

    @Override
    public void scaled(float factor, float[] x, int at, float[] scale, int from, float[] out, int length) {
        int i = 0;
        for (; i < SPECIES.loopBound(length); i += LANES) {
            FloatVector.fromArray(SPECIES, x, at + i)
                    .mul(factor)
                    .mul(FloatVector.fromArray(SPECIES, scale, from + i).add(ONE))
                    .intoArray(out, at + i);
        }
        for (; i < length; i++) {
            out[at + i] = x[at + i] * factor * (scale[from + i] + 1);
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
            FloatVector power = value.mul(MINUS_LOG2_E);
            // Quicker than min and max, which look for NaN.
            power = power.blend(MOST_POWER, power.compare(VectorOperators.GT, MOST_POWER))
                    .blend(LEAST_POWER, power.lt(LEAST_POWER));
            FloatVector rounded = power.add(ROUNDER);
            FloatVector f = power.sub(rounded.sub(ROUNDER));
            FloatVector series = f.fma(TAYLOR_6, TAYLOR_5)
                    .fma(f, TAYLOR_4)
                    .fma(f, TAYLOR_3)
                    .fma(f, TAYLOR_2)
                    .fma(f, TAYLOR_1)
                    .fma(f, ONE);
            FloatVector exp = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .add(series.reinterpretAsInts())
                    .reinterpretAsFloats();
            value.div(exp.add(ONE)).intoArray(x, i);
        }
    }

    private static FloatVector all(float value) {
        return FloatVector.broadcast(SPECIES, value);
    }
}
