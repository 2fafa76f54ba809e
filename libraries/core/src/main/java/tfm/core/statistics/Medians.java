package tfm.core.statistics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.arrays.Selection;

/** The median. */
public final class Medians {
    private Medians() {}

    /** Of the values that are not NaN, and NaN if there are too few. Sorts the array. */
    public static float of(float[] values, int fewest) {
        Arrays.sort(values);
        int known = values.length;
        while (known > 0 && Float.isNaN(values[known - 1])) {
            known--;
        }
        return known < fewest ? Float.NaN : (values[(known - 1) / 2] + values[known / 2]) / 2;
    }

    /** Of each column's values that are not NaN, and NaN if there are none. */
    public static float[] ofColumns(float[][] rows) {
        int[] known = new int[rows[0].length];
        float[][] ranks = new float[rows.length][known.length];
        for (int rank = 0; rank < ranks.length; rank++) {
            for (int i = 0; i < known.length; i++) {
                boolean gap = Float.isNaN(rows[rank][i]);
                ranks[rank][i] = gap ? Float.POSITIVE_INFINITY : rows[rank][i];
                known[i] += gap ? 0 : 1;
            }
        }
        sortColumns(ranks);
        float[] medians = new float[known.length];
        for (int i = 0; i < known.length; i++) {
            medians[i] = known[i] == 0 ? Float.NaN : (ranks[(known[i] - 1) / 2][i] + ranks[known[i] / 2][i]) / 2;
        }
        return medians;
    }

    /** In place. Batcher's merge exchange compares the same pairs whatever they hold, so it sorts all columns side by side. */
    public static void sortColumns(float[][] ranks) {
        for (int run = 1; run < ranks.length; run *= 2) {
            for (int gap = run; gap > 0; gap /= 2) {
                for (int low = gap % run; low + gap < ranks.length; low++) {
                    if ((low - gap % run) / gap % 2 == 0 && low / (2 * run) == (low + gap) / (2 * run)) {
                        order(ranks[low], ranks[low + gap]);
                    }
                }
            }
        }
    }

    /** The JIT turns this into vector code. */
    private static void order(float[] low, float[] high) {
        for (int i = 0; i < low.length; i++) {
            float one = low[i];
            float other = high[i];
            low[i] = Math.min(one, other);
            high[i] = Math.max(one, other);
        }
    }

    /** Of the finite values, and the upper one of two. */
    public static double upper(DoubleStream values, double ifNone) {
        double[] finite = values.filter(Double::isFinite).toArray();
        if (finite.length == 0) {
            return ifNone;
        }
        Selection.select(finite, finite.length / 2);
        return finite[finite.length / 2];
    }
}
