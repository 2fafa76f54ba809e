package tfm.core.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.Aggregate;
import tfm.core.history.Origin;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/**
 * What the scores of whole scenarios are taken over.
 *
 * @param groups up to about fifty values, each with those whose readings correlate most with its own
 * @param worst the least for readings that mostly stray downward, as speeds do, and otherwise the greatest
 */
record Corridors(int[][] groups, Aggregate worst) {
    private static final int COUNT = 50;
    private static final int SMALLEST = 3;
    private static final int LARGEST = 6;
    private static final int MOST_READINGS = 4_000_000;
    private static final int MOST_FRAMES = 50_000;

    /** With fewer frames before an origin, the later ones count too. */
    private static final int FEWEST_FRAMES = 100;

    /** The mean skewness below which readings stray downward. */
    private static final double DOWNWARD = -0.5;

    /** From the frames before an origin. */
    static Corridors before(Origin origin, int values) {
        int most = Math.max(FEWEST_FRAMES, Math.min(MOST_FRAMES, MOST_READINGS / values));
        List<float[]> earlier = origin.recent(most);
        return of(
                earlier.size() >= FEWEST_FRAMES
                        ? earlier
                        : new Origin(origin.history(), origin.slot() + most / 2).recent(most),
                values);
    }

    static Corridors of(List<float[]> frames, int values) {
        float[][] rows = IntStream.range(0, values)
                .mapToObj(value -> Moments.unitColumn(frames, value))
                .map(unit -> Tensor.floats(Math.max(1, unit.length), i -> i < unit.length ? unit[i] : 0))
                .toArray(float[][]::new);
        double skewness = Math.sqrt(frames.size())
                * Aggregate.MEAN.of(values, value -> Aggregate.SUM.of(frames.size(), i -> Math.pow(rows[value][i], 3)));
        Tensor centers = Tensor.ofRows(IntStream.iterate(0, i -> i < values, i -> i + Math.max(1, values / COUNT))
                .mapToObj(i -> rows[i])
                .toArray(float[][]::new));
        return new Corridors(
                Arrays.stream(Matrices.product(centers, Tensor.ofRows(rows).transposed()))
                        .map(products -> IntStream.range(0, values)
                                .boxed()
                                .sorted(Comparator.comparingDouble(other -> -products[other]))
                                .limit(Math.max(SMALLEST, Math.min(LARGEST, values / 8)))
                                .mapToInt(Integer::intValue)
                                .toArray())
                        .toArray(int[][]::new),
                skewness < DOWNWARD ? Aggregate.MIN : Aggregate.MAX);
    }
}
