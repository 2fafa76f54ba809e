package tfm.core.forecast.linear;

import java.util.Arrays;

/** What the linear drift returns to, beside the profile. */
public interface Level {
    /** The profile itself. */
    Level STEADY = (deviations, value) -> 0;

    /** The last reading, for deviations that are like a random walk. */
    Level WANDERING = (deviations, value) -> Arrays.stream(deviations)
            .mapToDouble(frame -> frame[value])
            .filter(deviation -> !Double.isNaN(deviation))
            .findFirst()
            .orElse(0);

    /** From deviations shaped [lag][value], newest first and with NaN in their gaps. */
    double shift(double[][] deviations, int value);
}
