package tfm.learning;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Deals a pool's frames into twelve buckets, by their own values alone, so that a frame stays in its bucket as a window moves on. The
 * first bucket is held out for the gate, and the second validates.
 *
 * <p>Frames of one series are dealt one by one, so every bucket has the distribution of the whole. Among several series, such as scans,
 * neighboring frames are near copies, and whole stretches of time are dealt. A stretch starts at each frame whose hash says so.
 * Frames that are too few to give a bucket several stretches are dealt one by one too.
 */
final class FrameBuckets {
    private static final int BUCKETS = 12;
    private static final int HELD_OUT = 0;
    private static final int VALIDATING = 1;
    private static final int TRAINING = 2;
    private static final int MEAN_STRETCH = 32;
    private static final int FEWEST_STRETCHES = 4;

    /** Of so many series one validates as a whole, from the sixth on. */
    private static final int SERIES_PER_VALIDATING = 10;

    private static final int FIRST_VALIDATING = 5;

    private final Pool pool;
    private final IdentityHashMap<float[], Integer> stretches = new IdentityHashMap<>();
    private final Predicate<float[]> validates;
    private final boolean holdsOutStretches;

    FrameBuckets(Pool pool) {
        this.pool = pool;
        int[] counts = new int[BUCKETS];
        for (List<float[]> series : pool.series()) {
            // The frames before the first cut may have lost the start of their stretch.
            int bucket = TRAINING;
            for (float[] frame : series) {
                SplittableRandom random = new SplittableRandom(~pool.hash().applyAsInt(frame));
                if (random.nextInt(MEAN_STRETCH) == 0) {
                    bucket = random.nextInt(BUCKETS);
                    counts[bucket]++;
                }
                stretches.put(frame, bucket);
            }
        }
        boolean several = pool.series().size() > 1;
        holdsOutStretches = several && counts[HELD_OUT] >= FEWEST_STRETCHES;
        Set<float[]> whole = IntStream.range(0, pool.series().size())
                .filter(i -> i % SERIES_PER_VALIDATING == FIRST_VALIDATING)
                .mapToObj(pool.series()::get)
                .flatMap(List::stream)
                .collect(Collectors.toSet());
        if (!whole.isEmpty() && 3 * whole.size() <= stretches.size()) {
            validates = whole::contains;
        } else if (several && counts[VALIDATING] >= FEWEST_STRETCHES) {
            validates = frame -> stretch(frame) == VALIDATING;
        } else {
            validates = frame -> single(frame) == VALIDATING;
        }
    }

    boolean validates(float[] frame) {
        return validates.test(frame);
    }

    boolean isHeldOut(float[] frame) {
        return (holdsOutStretches ? stretch(frame) : single(frame)) == HELD_OUT;
    }

    /** The same, now or once the series have grown. */
    boolean willBeHeldOut(float[] frame) {
        return isHeldOut(frame) || (pool.series().size() > 1 && stretch(frame) == HELD_OUT);
    }

    /** Whether a refit would hold the frame out, be it then of one series or of one among several. */
    boolean mayBeHeldOut(float[] frame) {
        return stretches.containsKey(frame) && (stretch(frame) == HELD_OUT || single(frame) == HELD_OUT);
    }

    private int stretch(float[] frame) {
        return stretches.getOrDefault(frame, TRAINING);
    }

    private int single(float[] frame) {
        return new SplittableRandom(pool.hash().applyAsInt(frame)).nextInt(BUCKETS);
    }
}
