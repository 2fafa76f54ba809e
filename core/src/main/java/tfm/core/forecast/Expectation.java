package tfm.core.forecast;

/**
 * A forecast without members, in the user's units.
 *
 * @param steps those that it speaks of, counted from 0
 * @param point as [index of the step][value]
 * @param scale the absolute error to expect, shaped likewise
 */
public record Expectation(int[] steps, float[][] point, float[][] scale) {
    double meanScale(int value) {
        double sum = 0;
        for (float[] step : scale) {
            sum += step[value];
        }
        return sum / scale.length;
    }
}
