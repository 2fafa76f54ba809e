package tfm.learning;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.definition.Assumption;
import tfm.core.domain.GapFiller;
import tfm.core.history.Scaling;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Units;
import tfm.learning.gate.Gate;

/**
 * Frames whose order does not matter, dealt into those that train, those that validate, and those that are held out for
 * the {@link Gate}. {@link FrameBuckets} decides where each goes, so that what one refit holds out, no refit has ever trained on.
 *
 * @param newest the time of the newest frame; the epoch if the frames have no times
 * @param usual the level of each value in the training frames, about which one without any reading is filled
 * @param trainedHashes the hashes of the frames that a refit would hold out, but that this split does not
 */
public record FrameSplit(
        List<float[]> training,
        List<float[]> validation,
        List<float[]> heldOut,
        Instant newest,
        Units units,
        Assumption borneOut,
        float[] usual,
        Set<Integer> trainedHashes) {

    private static final int MOST_JUDGED = 1024;

    /** With fewer frames than this, none can be spared for validation, and the training frames serve for it. */
    private static final int FEWEST_TO_SPARE = 64;

    /** A frame so many times as far from the center as nineteen in twenty are holds a fault, not a measurement. */
    private static final double WILD = 100;

    /** With {@linkplain GapDraws drawn} gaps. */
    private static FrameSplit completing(
            List<float[]> training,
            List<float[]> validation,
            List<float[]> heldOut,
            Instant newest,
            Pool pool,
            Predicate<float[]> listed) {
        boolean gappy = Stream.of(training, validation, heldOut)
                .flatMap(List::stream)
                .anyMatch(frame -> readings(frame) < frame.length);
        UnaryOperator<List<float[]>> completed = gappy ? new GapDraws(training)::completed : UnaryOperator.identity();
        return new FrameSplit(
                completed.apply(training),
                completed.apply(validation),
                completed.apply(heldOut),
                newest,
                pool.units(),
                pool.borneOut(),
                center(training),
                Stream.concat(training.stream(), validation.stream())
                        .filter(listed)
                        .map(pool.hash()::applyAsInt)
                        .collect(Collectors.toSet()));
    }

    /** For a fit on files, where the user keeps the test frames. */
    public static FrameSplit of(Pool pool) {
        FrameBuckets buckets = new FrameBuckets(pool);
        return partition(usable(pool.frames()), List.of(), Instant.EPOCH, pool, buckets, buckets::mayBeHeldOut);
    }

    /** With a series of validation frames of the user's choice. */
    public static FrameSplit validatingOn(Pool pool, List<float[]> validation) {
        return completing(
                usable(pool.frames()),
                Subsample.evenly(
                        usable(pool.units()
                                .standardized(
                                        validation.stream().map(pool.readings()).toList())),
                        MOST_JUDGED),
                List.of(),
                Instant.EPOCH,
                pool,
                new FrameBuckets(pool)::mayBeHeldOut);
    }

    /** For a refit, which must be judged. Its rival has already seen the frames of these hashes, as one from files may have. */
    public static FrameSplit holdingOut(Pool pool, Instant newest, Set<Integer> seen) {
        FrameBuckets buckets = new FrameBuckets(pool);
        Map<Boolean, List<float[]>> held = usable(pool.frames()).stream()
                .collect(Collectors.partitioningBy(frame ->
                        buckets.isHeldOut(frame) && !seen.contains(pool.hash().applyAsInt(frame))));
        List<float[]> rest = held.getOrDefault(false, List.of());
        List<float[]> heldOut = held.getOrDefault(true, List.of());
        return rest.isEmpty()
                ? partition(heldOut, List.of(), newest, pool, buckets, buckets::willBeHeldOut)
                : partition(
                        rest, Subsample.evenly(heldOut, MOST_JUDGED), newest, pool, buckets, buckets::willBeHeldOut);
    }

    /** The values that no training frame has read. */
    public int[] silent() {
        return GapFiller.gaps(training.get(0));
    }

    /** Some of this split's frames, with the {@link #silent} values filled from their neighbors, since the basis needs them all. */
    public float[][] filled(SignalStream stream, List<float[]> frames) {
        return frames.stream().map(frame -> stream.filled(frame, usual)).toArray(float[][]::new);
    }

    private static float[] center(List<float[]> frames) {
        return Scaling.of(frames, frames.get(0).length).level();
    }

    /** Where more frames could validate than are needed, those of one series train, but not those that are dealt together. */
    private static FrameSplit partition(
            List<float[]> frames,
            List<float[]> heldOut,
            Instant newest,
            Pool pool,
            FrameBuckets buckets,
            Predicate<float[]> listed) {
        List<float[]> dealt = frames.stream().filter(buckets::validates).toList();
        List<float[]> validation = Subsample.evenly(dealt, MOST_JUDGED);
        if (frames.size() < FEWEST_TO_SPARE || validation.size() < 2 || 2 * dealt.size() > frames.size()) {
            return completing(frames, Subsample.evenly(frames, MOST_JUDGED), heldOut, newest, pool, listed);
        }
        Set<float[]> validating = Set.copyOf(pool.series().size() > 1 ? dealt : validation);
        return completing(
                frames.stream().filter(frame -> !validating.contains(frame)).toList(),
                validation,
                heldOut,
                newest,
                pool,
                listed);
    }

    /** Leaves out frames that would be mostly filling, since they have under half the readings of the fullest. */
    private static List<float[]> usable(List<float[]> frames) {
        long fullest = frames.stream().mapToLong(FrameSplit::readings).max().orElse(0);
        if (fullest == 0) {
            throw new InputException(
                    "a fit needs a frame with a reading, but has " + frames.size() + " frames and none with one");
        }
        List<float[]> full =
                frames.stream().filter(frame -> 2 * readings(frame) >= fullest).toList();
        float[] center = center(full);
        double[] distances = full.stream()
                .mapToDouble(frame -> IntStream.range(0, frame.length)
                        .mapToDouble(i -> Math.abs(frame[i] - center[i]))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0))
                .toArray();
        double usual = Arrays.stream(distances).sorted().toArray()[(int) (0.95 * (distances.length - 1))];
        return IntStream.range(0, distances.length)
                .filter(i -> usual == 0 || distances[i] <= WILD * usual)
                .mapToObj(full::get)
                .toList();
    }

    private static long readings(float[] frame) {
        return IntStream.range(0, frame.length)
                .filter(i -> !Float.isNaN(frame[i]))
                .count();
    }
}
