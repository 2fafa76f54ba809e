package tfm.core.tensor;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The matrix product, in tiles whose sums stay in registers. Every tile adds up a value in the same order. Vectors
 * cannot be passed to a method or kept in an array without being boxed, so each tile is written out.
 */
final class VectorProduct {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    static final int PANEL = 2 * LANES;

    /** AVX-512 has 32 registers, and AVX2 sixteen. */
    private static final boolean ROOMY = SPECIES.vectorBitSize() == 512;

    /** So many rows pass over a panel while it is in the cache. */
    private static final int BLOCK = 12;

    private static final float[] ZEROS = new float[2 * PANEL];

    private VectorProduct() {}

    /** As {@link Kernels#product}. */
    static void of(float[] a, float[] panels, float[] bias, float[] out, int rows, int depth, int columns) {
        for (int first = 0; first < rows; first += BLOCK) {
            int end = Math.min(rows, first + BLOCK);
            // A last, partial panel spills into the next row, so it comes before the panels that are to be there.
            for (int column = (columns + PANEL - 1) / PANEL * PANEL; column > 0; ) {
                boolean wide = column > PANEL && (ROOMY || end - first <= 2);
                column -= wide ? 2 * PANEL : PANEL;
                strip(a, first, end, depth, panels, column, wide, bias, out, columns);
            }
        }
    }

    /** Some rows of one panel or two. */
    private static void strip(
            float[] a,
            int first,
            int end,
            int depth,
            float[] panels,
            int column,
            boolean wide,
            float[] bias,
            float[] out,
            int columns) {
        float[] start = bias == null ? ZEROS : bias;
        int from = bias == null ? 0 : column;
        for (int row = first, height; row < end; row += height) {
            height = end - row > 2 ? Math.min(4, end - row) : 1;
            int to = row * columns + column;
            if (height > 1 && wide) {
                wideTile(a, row * depth, depth, panels, column * depth, start, from, out, to, columns, height - 1);
            } else if (height > 1) {
                tile(a, row * depth, depth, panels, column * depth, start, from, out, to, columns, height - 1);
            } else if (wide) {
                wideLine(a, row * depth, depth, panels, column * depth, start, from, out, to);
            } else {
                line(a, row * depth, depth, panels, column * depth, start, from, out, to);
            }
        }
    }

    /** The rows from 0 to {@code last}, which are three or four. With six, the compiler spills sums under AVX2. */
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
            int stride,
            int last) {
        FloatVector l0 = FloatVector.fromArray(SPECIES, bias, from);
        FloatVector r0 = FloatVector.fromArray(SPECIES, bias, from + LANES);
        FloatVector l1 = l0, l2 = l0, l3 = l0;
        FloatVector r1 = r0, r2 = r0, r3 = r0;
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
            x = FloatVector.broadcast(SPECIES, a[at + last * depth + k]);
            l3 = x.fma(left, l3);
            r3 = x.fma(right, r3);
        }
        l0.intoArray(out, to);
        r0.intoArray(out, to + LANES);
        l1.intoArray(out, to + stride);
        r1.intoArray(out, to + stride + LANES);
        l2.intoArray(out, to + 2 * stride);
        r2.intoArray(out, to + 2 * stride + LANES);
        l3.intoArray(out, to + last * stride);
        r3.intoArray(out, to + last * stride + LANES);
    }

    /** The same with two panels, which takes fewer loads for each product, but 21 registers. */
    private static void wideTile(
            float[] a,
            int at,
            int depth,
            float[] panels,
            int panel,
            float[] bias,
            int from,
            float[] out,
            int to,
            int stride,
            int last) {
        FloatVector p0 = FloatVector.fromArray(SPECIES, bias, from), p1 = p0, p2 = p0, p3 = p0;
        FloatVector q0 = FloatVector.fromArray(SPECIES, bias, from + LANES), q1 = q0, q2 = q0, q3 = q0;
        FloatVector r0 = FloatVector.fromArray(SPECIES, bias, from + PANEL), r1 = r0, r2 = r0, r3 = r0;
        FloatVector s0 = FloatVector.fromArray(SPECIES, bias, from + PANEL + LANES), s1 = s0, s2 = s0, s3 = s0;
        int next = panel + depth * PANEL;
        for (int k = 0; k < depth; k++) {
            FloatVector p = FloatVector.fromArray(SPECIES, panels, panel + k * PANEL);
            FloatVector q = FloatVector.fromArray(SPECIES, panels, panel + k * PANEL + LANES);
            FloatVector r = FloatVector.fromArray(SPECIES, panels, next + k * PANEL);
            FloatVector s = FloatVector.fromArray(SPECIES, panels, next + k * PANEL + LANES);
            FloatVector x = FloatVector.broadcast(SPECIES, a[at + k]);
            p0 = x.fma(p, p0);
            q0 = x.fma(q, q0);
            r0 = x.fma(r, r0);
            s0 = x.fma(s, s0);
            x = FloatVector.broadcast(SPECIES, a[at + depth + k]);
            p1 = x.fma(p, p1);
            q1 = x.fma(q, q1);
            r1 = x.fma(r, r1);
            s1 = x.fma(s, s1);
            x = FloatVector.broadcast(SPECIES, a[at + 2 * depth + k]);
            p2 = x.fma(p, p2);
            q2 = x.fma(q, q2);
            r2 = x.fma(r, r2);
            s2 = x.fma(s, s2);
            x = FloatVector.broadcast(SPECIES, a[at + last * depth + k]);
            p3 = x.fma(p, p3);
            q3 = x.fma(q, q3);
            r3 = x.fma(r, r3);
            s3 = x.fma(s, s3);
        }
        p0.intoArray(out, to);
        q0.intoArray(out, to + LANES);
        r0.intoArray(out, to + PANEL);
        s0.intoArray(out, to + PANEL + LANES);
        p1.intoArray(out, to + stride);
        q1.intoArray(out, to + stride + LANES);
        r1.intoArray(out, to + stride + PANEL);
        s1.intoArray(out, to + stride + PANEL + LANES);
        p2.intoArray(out, to + 2 * stride);
        q2.intoArray(out, to + 2 * stride + LANES);
        r2.intoArray(out, to + 2 * stride + PANEL);
        s2.intoArray(out, to + 2 * stride + PANEL + LANES);
        p3.intoArray(out, to + last * stride);
        q3.intoArray(out, to + last * stride + LANES);
        r3.intoArray(out, to + last * stride + PANEL);
        s3.intoArray(out, to + last * stride + PANEL + LANES);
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

    /** One row and two panels, since two sums alone would each wait for their last step. */
    private static void wideLine(
            float[] a, int at, int depth, float[] panels, int panel, float[] bias, int from, float[] out, int to) {
        FloatVector s0 = FloatVector.fromArray(SPECIES, bias, from);
        FloatVector s1 = FloatVector.fromArray(SPECIES, bias, from + LANES);
        FloatVector s2 = FloatVector.fromArray(SPECIES, bias, from + PANEL);
        FloatVector s3 = FloatVector.fromArray(SPECIES, bias, from + PANEL + LANES);
        int next = panel + depth * PANEL;
        for (int k = 0; k < depth; k++) {
            FloatVector x = FloatVector.broadcast(SPECIES, a[at + k]);
            s0 = x.fma(FloatVector.fromArray(SPECIES, panels, panel + k * PANEL), s0);
            s1 = x.fma(FloatVector.fromArray(SPECIES, panels, panel + k * PANEL + LANES), s1);
            s2 = x.fma(FloatVector.fromArray(SPECIES, panels, next + k * PANEL), s2);
            s3 = x.fma(FloatVector.fromArray(SPECIES, panels, next + k * PANEL + LANES), s3);
        }
        s0.intoArray(out, to);
        s1.intoArray(out, to + LANES);
        s2.intoArray(out, to + PANEL);
        s3.intoArray(out, to + PANEL + LANES);
    }
}
