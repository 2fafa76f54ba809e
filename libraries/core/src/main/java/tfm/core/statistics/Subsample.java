package tfm.core.statistics;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Fewer items that stand for many. */
public final class Subsample {
    private Subsample() {}

    /** At most so many items, evenly spaced. */
    public static <T> List<T> evenly(List<T> items, int most) {
        int count = Math.min(most, items.size());
        return IntStream.range(0, count)
                .mapToObj(i -> items.get((int) ((i + 0.5) * items.size() / count)))
                .toList();
    }

    /** All indexes below a bound, in about equal runs of at most a length. */
    public static List<int[]> stretches(int bound, int longest) {
        int length = 1 + (bound - 1) / (1 + (bound - 1) / longest);
        return IntStream.iterate(0, first -> first < bound, first -> first + length)
                .mapToObj(first ->
                        IntStream.range(first, Math.min(bound, first + length)).toArray())
                .toList();
    }

    /** So many of the indexes below a bound: one at random from each of as many equal stretches. */
    public static int[] stratified(int count, int bound, RandomGenerator random) {
        return IntStream.range(0, count)
                .map(i -> Math.min(bound - 1, count == bound ? i : (int) ((i + random.nextDouble()) * bound / count)))
                .toArray();
    }
}
