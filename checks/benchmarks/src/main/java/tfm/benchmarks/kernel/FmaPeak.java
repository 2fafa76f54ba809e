package tfm.benchmarks.kernel;

import java.util.function.IntToDoubleFunction;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Fused multiply-adds on registers alone, which is as fast as a core computes. It is loaded by name. */
final class FmaPeak implements IntToDoubleFunction {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int CHAINS = 12;

    private final float[] values = new float[(CHAINS + 1) * SPECIES.length()];

    /** Makes this many floating-point operations, in chains that do not wait for each other. */
    @Override
    public double applyAsDouble(int operations) {
        int lanes = SPECIES.length();
        FloatVector x = FloatVector.fromArray(SPECIES, values, CHAINS * lanes);
        FloatVector a = FloatVector.fromArray(SPECIES, values, 0);
        FloatVector b = FloatVector.fromArray(SPECIES, values, lanes);
        FloatVector c = FloatVector.fromArray(SPECIES, values, 2 * lanes);
        FloatVector d = FloatVector.fromArray(SPECIES, values, 3 * lanes);
        FloatVector e = FloatVector.fromArray(SPECIES, values, 4 * lanes);
        FloatVector f = FloatVector.fromArray(SPECIES, values, 5 * lanes);
        FloatVector g = FloatVector.fromArray(SPECIES, values, 6 * lanes);
        FloatVector h = FloatVector.fromArray(SPECIES, values, 7 * lanes);
        FloatVector i = FloatVector.fromArray(SPECIES, values, 8 * lanes);
        FloatVector j = FloatVector.fromArray(SPECIES, values, 9 * lanes);
        FloatVector k = FloatVector.fromArray(SPECIES, values, 10 * lanes);
        FloatVector l = FloatVector.fromArray(SPECIES, values, 11 * lanes);
        for (int turn = operations / (2 * CHAINS * lanes); turn > 0; turn--) {
            a = x.fma(x, a);
            b = x.fma(x, b);
            c = x.fma(x, c);
            d = x.fma(x, d);
            e = x.fma(x, e);
            f = x.fma(x, f);
            g = x.fma(x, g);
            h = x.fma(x, h);
            i = x.fma(x, i);
            j = x.fma(x, j);
            k = x.fma(x, k);
            l = x.fma(x, l);
        }
        a.add(b)
                .add(c)
                .add(d)
                .add(e)
                .add(f)
                .add(g)
                .add(h)
                .add(i)
                .add(j)
                .add(k)
                .add(l)
                .intoArray(values, 0);
        return values[0];
    }
}
