package tfm.core.transport;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import tfm.core.flow.Noise;

/**
 * The standard normal numbers behind each frame of a seed. Those of two leading coefficients can follow a randomly shifted
 * low-discrepancy sequence. A set of frames then covers the widest directions evenly, which suits a calibration, but its frames are not
 * independent.
 *
 * @param leading none, one or two coefficients
 */
record SampleNoise(long seed, List<Integer> leading) {
    /** The powers of the plastic number's inverse, whose multiples fill the unit square most evenly. */
    private static final double FIRST_STEP = 0.7548776662466927;

    private static final double SECOND_STEP = FIRST_STEP * FIRST_STEP;

    static SampleNoise independent(long seed) {
        return new SampleNoise(seed, List.of());
    }

    /** The number of each coefficient. They must be asked for in ascending order. */
    IntToDoubleFunction of(long index) {
        SplittableRandom shift = new SplittableRandom(seed).split();
        double radius = Math.sqrt(-2 * Math.log1p(-((shift.nextDouble() + index * FIRST_STEP) % 1)));
        double angle = 2 * Math.PI * ((shift.nextDouble() + index * SECOND_STEP) % 1);
        int first = leading.isEmpty() ? -1 : leading.get(0);
        int second = leading.size() < 2 ? -1 : leading.get(1);
        Noise noise = Noise.of(seed, index);
        return coefficient -> coefficient == first
                ? radius * Math.cos(angle)
                : coefficient == second ? radius * Math.sin(angle) : noise.next();
    }
}
