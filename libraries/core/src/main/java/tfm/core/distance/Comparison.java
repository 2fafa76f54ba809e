package tfm.core.distance;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.statistics.Moments;

/**
 * How one set of frames differs from another, under the Euclidean distance between frames. On small sets W1 rewards
 * samples that are too narrow, so it should be read with the energy distance and the spread.
 *
 * @param w1 the mean distance under the best transport plan
 * @param w2 the root mean square distance under the plan that is best for that
 * @param energy 2 E|a − b| − E|a − a′| − E|b − b′| without the self-pairs: near 0, on either side, for one distribution
 * @param spread the ratio of the square roots of total variance, of the first set to the second
 */
public record Comparison(double w1, double w2, double energy, double spread) {
    private static final long MOST_PAIRS = 100_000_000;

    /** The sets may differ in size. An empty set, a gap, or frames of different lengths are refused. */
    public static Comparison of(float[][] a, float[][] b) {
        check(a, b);
        double[][] costs = between(a, b);
        double energy = energy(costs, a, b);
        double[] least = Stream.of(costs, squared(costs))
                .parallel()
                .mapToDouble(OptimalTransport::cost)
                .toArray();
        return new Comparison(least[0], Math.sqrt(least[1]), energy, Math.sqrt(variance(a) / variance(b)));
    }

    /** The energy distance alone, which is much quicker. NaN if a frame is not finite. */
    public static double energyOf(float[][] a, float[][] b) {
        return energy(between(a, b), a, b);
    }

    /** Each score's mean. */
    public static Comparison mean(List<Comparison> draws) {
        return each(draws, Moments::mean);
    }

    /** Each score's standard deviation. */
    public static Comparison deviation(List<Comparison> draws) {
        return each(draws, Moments::sampleDeviation);
    }

    /** The sum of each value's variance. */
    public static double variance(float[][] frames) {
        return IntStream.range(0, frames[0].length)
                .mapToDouble(i -> Moments.ofColumn(frames, i).variance())
                .sum();
    }

    private static Comparison each(List<Comparison> draws, ToDoubleFunction<Moments> statistic) {
        ToDoubleFunction<ToDoubleFunction<Comparison>> of =
                score -> statistic.applyAsDouble(Moments.of(draws.stream().mapToDouble(score)));
        return new Comparison(
                of.applyAsDouble(Comparison::w1),
                of.applyAsDouble(Comparison::w2),
                of.applyAsDouble(Comparison::energy),
                of.applyAsDouble(Comparison::spread));
    }

    private static double energy(double[][] between, float[][] a, float[][] b) {
        return 2 * mean(between) - within(a) - within(b);
    }

    private static void check(float[][] a, float[][] b) {
        if (a.length == 0 || b.length == 0) {
            throw new InputException(
                    "a distance needs frames on both sides, but has %d and %d".formatted(a.length, b.length));
        }
        Stream.concat(Arrays.stream(a), Arrays.stream(b)).forEach(frame -> {
            if (frame.length != a[0].length) {
                throw new InputException(
                        "a frame has %d values, but the first has %d".formatted(frame.length, a[0].length));
            }
            if (!IntStream.range(0, frame.length).allMatch(i -> Float.isFinite(frame[i]))) {
                throw new InputException("a value is missing or infinite, but a distance needs all values");
            }
        });
    }

    private static double[][] between(float[][] a, float[][] b) {
        if ((long) a.length * b.length > MOST_PAIRS) {
            throw new InputException("%d against %d frames are more than the limit of %d pairs; take fewer rows"
                    .formatted(a.length, b.length, MOST_PAIRS));
        }
        return a.length < b.length ? between(b, a) : distances(a, b).toArray(double[][]::new);
    }

    private static double[][] squared(double[][] costs) {
        return Arrays.stream(costs)
                .map(row -> Arrays.stream(row).map(cost -> cost * cost).toArray())
                .toArray(double[][]::new);
    }

    private static double within(float[][] frames) {
        long pairs = frames.length * (frames.length - 1L);
        double[] sums = distances(frames, frames)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        return pairs == 0 ? 0 : Arrays.stream(sums).sum() / pairs;
    }

    private static double mean(double[][] values) {
        return Arrays.stream(values).flatMapToDouble(Arrays::stream).average().orElseThrow();
    }

    /** A row for each frame of a. With b transposed, the inner loop becomes vector code. */
    private static Stream<double[]> distances(float[][] a, float[][] b) {
        double[][] byValue = IntStream.range(0, b[0].length)
                .mapToObj(i -> Arrays.stream(b).mapToDouble(frame -> frame[i]).toArray())
                .toArray(double[][]::new);
        return Arrays.stream(a).parallel().map(frame -> {
            double[] squares = new double[b.length];
            for (int i = 0; i < frame.length; i++) {
                addSquares(squares, frame[i], byValue[i]);
            }
            Arrays.setAll(squares, j -> Math.sqrt(squares[j]));
            return squares;
        });
    }

    private static void addSquares(double[] sums, double value, double[] others) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] += (others[j] - value) * (others[j] - value);
        }
    }

    /** Empty if a made frame is not finite. */
    public static Optional<Comparison> ofFinite(float[][] made, float[][] truth) {
        return Double.isFinite(variance(made)) ? Optional.of(of(made, truth)) : Optional.empty();
    }
}
