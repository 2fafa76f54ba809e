package tfm.real;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Adds up the scores of forecasts of the levels 0.1 to 0.9. */
final class Deciles {
    static final List<Double> LEVELS =
            IntStream.rangeClosed(1, 9).mapToObj(k -> k / 10.0).toList();

    private double pinball;
    private double absolute;
    private double size;
    private int covered;
    private int count;

    /** A forecast or a reading that is NaN is left out. */
    void add(IntToDoubleFunction quantile, double truth) {
        if (Double.isNaN(truth + quantile.applyAsDouble(0))) {
            return;
        }
        for (int k = 0; k < LEVELS.size(); k++) {
            double miss = truth - quantile.applyAsDouble(k);
            pinball += 2 * Math.max(LEVELS.get(k) * miss, (LEVELS.get(k) - 1) * miss) / LEVELS.size();
        }
        absolute += Math.abs(truth - quantile.applyAsDouble(4));
        size += Math.abs(truth);
        covered += quantile.applyAsDouble(0) <= truth && truth <= quantile.applyAsDouble(8) ? 1 : 0;
        count++;
    }

    /** Twice the pinball loss, as the mean over the levels. */
    double loss() {
        return pinball / count;
    }

    /** The loss over the mean size of the readings. */
    double weightedLoss() {
        return pinball / size;
    }

    double mae() {
        return absolute / count;
    }

    /** Of the 80% band. */
    double coverage() {
        return (double) covered / count;
    }
}
