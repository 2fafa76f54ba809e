package tfm.core.distance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/** How differently the values of two sets of frames go together. */
public final class CorrelationDistance {
    private CorrelationDistance() {}

    /** The root mean square difference of the two correlation matrices, over all entries. A constant value has the correlation 0. */
    public static double of(float[][] a, float[][] b) {
        Tensor first = normalized(a);
        Tensor second = normalized(b);
        int values = first.width();
        if (values > a.length + b.length) {
            // |AᵀA − BᵀB|² = |A Aᵀ|² + |B Bᵀ|² − 2 |A Bᵀ|², and these matrices are the smaller ones.
            return Math.sqrt(Math.max(0, squares(first, first) + squares(second, second) - 2 * squares(first, second)))
                    / values;
        }
        float[][] ours = Matrices.product(first.transposed(), first);
        float[][] theirs = Matrices.product(second.transposed(), second);
        return Math.sqrt(IntStream.range(0, values * values)
                        .mapToDouble(i -> Math.pow(ours[i / values][i % values] - theirs[i / values][i % values], 2))
                        .sum())
                / values;
    }

    /** With each column centered and of length 1. */
    private static Tensor normalized(float[][] frames) {
        int values = frames[0].length;
        List<Moments> columns = IntStream.range(0, values)
                .mapToObj(i -> Moments.ofColumn(frames, i))
                .toList();
        return Tensor.of(1, frames.length, values, i -> {
            Moments column = columns.get(i % values);
            return column.squares() == 0
                    ? 0
                    : (frames[i / values][i % values] - column.mean()) / Math.sqrt(column.squares());
        });
    }

    private static double squares(Tensor left, Tensor right) {
        return Arrays.stream(Matrices.product(left, right.transposed()))
                .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> (double) row[i] * row[i]))
                .sum();
    }
}
