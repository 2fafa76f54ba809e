package tfm.core.forecast.covariate;

import java.util.stream.IntStream;
import tfm.core.tensor.Tensor;

/**
 * What one covariate does, as a function that is straight between some of its quantiles and flat beyond them. Above a lower bound it is the
 * logarithm of a factor, and otherwise an offset in units of the scaling.
 *
 * @param knots ascending; fewer than two if training never saw it change
 * @param heights at the knots, as [value, 1, knot], or [1, 1, knot] if all values share them
 */
public record Effect(float[] knots, Tensor heights) {

    /** It does nothing. */
    public static Effect off(float[] knots) {
        return new Effect(knots, new Tensor(1, 1, knots.length));
    }

    public boolean isOff() {
        return IntStream.range(0, heights.size()).allMatch(i -> heights.data()[i] == 0);
    }

    /** Where a number lies among the knots, from 0 to the index of the last. NaN if it is unknown, or nothing was learned. */
    public float position(float number) {
        if (knots.length < 2 || Float.isNaN(number)) {
            return Float.NaN;
        }
        float position = 0;
        for (int knot = 1; knot < knots.length; knot++) {
            position += Math.max(0, Math.min(1, (number - knots[knot - 1]) / (knots[knot] - knots[knot - 1])));
        }
        return position;
    }

    /** At a position that is not NaN. */
    public float height(int value, float position) {
        int below = Math.min(knots.length - 2, (int) position);
        int at = heights.offset(heights.elements() == 1 ? 0 : value, 0) + below;
        return heights.data()[at] + (position - below) * (heights.data()[at + 1] - heights.data()[at]);
    }
}
