package tfm.core.transport;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.history.Scaling;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/** One end of a flow, as the mean and deviation that standardize each coefficient there. */
public record CoefficientScaling(float[] mean, float[] deviation) {
    /** As a share of the largest deviation. Dividing by less would only magnify rounding. */
    private static final double LEAST_SHARE = 1e-4;

    /** Leaves coefficients as they are. */
    static CoefficientScaling raw(int width) {
        return new CoefficientScaling(new float[width], Tensor.floats(width, i -> 1));
    }

    /** From rows of coefficients. */
    public static CoefficientScaling of(float[][] rows) {
        List<Moments> columns = IntStream.range(0, rows[0].length)
                .mapToObj(i -> Moments.ofColumn(rows, i))
                .toList();
        return new CoefficientScaling(
                Tensor.floats(columns.size(), i -> columns.get(i).mean()),
                Tensor.floats(columns.size(), i -> columns.get(i).sampleDeviation()));
    }

    /** The deviations, but none too small to divide by. Shaped [1, 1, coefficient]. */
    Tensor unit() {
        double largest = IntStream.range(0, deviation.length)
                .mapToDouble(i -> deviation[i])
                .max()
                .orElseThrow();
        return Tensor.of(
                1, 1, deviation.length, i -> largest > 1e-30 ? Math.max(deviation[i], LEAST_SHARE * largest) : 1);
    }

    /** Whether a flow that was whitened by one of the two suits the other. */
    boolean resembles(CoefficientScaling other) {
        return new Scaling(mean, unit().data())
                .resembles(new Scaling(other.mean, other.unit().data()));
    }

    /** The end that turns what this one made into rows with the wanted means and deviations. */
    CoefficientScaling corrected(CoefficientScaling made, CoefficientScaling wanted) {
        IntToDoubleFunction stretch =
                i -> made.deviation[i] == 0 ? 1 : Math.max(0.5, Math.min(2, wanted.deviation[i] / made.deviation[i]));
        return new CoefficientScaling(
                Tensor.floats(mean.length, i -> wanted.mean[i] + stretch.applyAsDouble(i) * (mean[i] - made.mean[i])),
                Tensor.floats(mean.length, i -> stretch.applyAsDouble(i) * deviation[i]));
    }

    /** Rows, from [1, item, coefficient]. A coefficient that never varied comes out as its mean. */
    float[][] restore(Tensor batch) {
        float[][] rows = batch.items();
        for (float[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                row[i] = mean[i] + deviation[i] * row[i];
            }
        }
        return rows;
    }
}
