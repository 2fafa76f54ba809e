package tfm.core.forecast.linear;

import java.util.List;

/**
 * What the profile and the linear drift say of some steps, in units of the scaling.
 *
 * @param steps counted from 0; an index is a place among them
 * @param stages what each of the three regressions adds, as [index][value]
 */
public record LinearForecast(Context context, int[] steps, List<float[][]> stages) {
    /** The profile, its shift and the three stages together. */
    public float[] expected(int index) {
        float[] expected = context.profile(steps[index]);
        for (int i = 0; i < expected.length; i++) {
            expected[i] += context.shift()[i];
        }
        for (float[][] stage : stages) {
            for (int i = 0; i < expected.length; i++) {
                expected[i] += stage[index][i];
            }
        }
        return expected;
    }
}
