package tfm.core.history;

import java.util.Arrays;

/** The median, for the inner loops. */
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
}
