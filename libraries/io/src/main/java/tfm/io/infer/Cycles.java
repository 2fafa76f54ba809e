package tfm.io.infer;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.history.TimeGrid;
import tfm.core.statistics.Moments;
import tfm.core.statistics.Subsample;
import tfm.core.tensor.Tensor;

/** How much frames resemble those some steps earlier. */
final class Cycles {
    private static final int MOST_COLUMNS = 32;
    private static final int MOST_SLOTS = 400_000;
    /** A season can be learned only if the file holds it this often. */
    private static final double LEAST_CYCLES = 3;

    /** Standardized, on the grid of the period, with NaN in the gaps. */
    private final List<float[]> columns;

    /** The period places the rows only if they have times. */
    Cycles(FrameSample excerpt, Duration period) {
        List<Instant> times = excerpt.times();
        TimeGrid grid = new TimeGrid(times.isEmpty() ? Instant.EPOCH : Collections.min(times), period);
        long[] slots = IntStream.range(0, excerpt.columns()[0].length)
                .mapToLong(row -> times.isEmpty() ? row : grid.slot(times.get(row)))
                .toArray();
        int length = (int) Math.min(MOST_SLOTS, Arrays.stream(slots).max().orElseThrow() + 1);
        columns = Subsample.evenly(List.of(excerpt.columns()), MOST_COLUMNS).stream()
                .map(column -> {
                    Moments level = Moments.of(FrameSample.readings(column));
                    float[] placed = Tensor.floats(length, slot -> Double.NaN);
                    IntStream.range(0, slots.length)
                            .filter(row -> slots[row] < length)
                            .forEach(row -> placed[(int) slots[row]] =
                                    (float) ((column[row] - level.mean()) / level.deviation()));
                    return placed;
                })
                .toList();
    }

    /** By how much frames are more alike a whole cycle apart than at the usual other distance, or 0 if that is not known. */
    double gain(double steps, double... otherShares) {
        if (steps < 2 || LEAST_CYCLES * steps > columns.get(0).length) {
            return 0;
        }
        double gain = Arrays.stream(otherShares)
                        .map(share -> difference(share * steps))
                        .min()
                        .orElseThrow()
                - difference(steps);
        return Double.isNaN(gain) ? 0 : gain;
    }

    /** Half the mean squared difference, which is one minus the correlation. */
    private double difference(double steps) {
        int lag = (int) Math.round(steps);
        return columns.stream()
                .flatMapToDouble(column -> IntStream.range(lag, column.length)
                        .mapToDouble(slot -> Math.pow(column[slot] - column[slot - lag], 2) / 2))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
