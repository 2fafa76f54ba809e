package tfm.core.statistics;

import java.util.List;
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
}
