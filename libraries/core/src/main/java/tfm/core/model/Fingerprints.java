package tfm.core.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.history.ArrayHistory;

/**
 * Recognizes a series that a forecaster was fitted on, since files have no names and often no times. A fingerprint is the
 * hash of where some values rise and fall over a few frames, so it survives rounding and a change of units.
 */
public final class Fingerprints {
    private static final int VALUES = 64;
    private static final int CHANGES = 256;

    /** Fewer rises and falls than this could be any series'. */
    private static final int FEWEST_MOVES = 48;

    /** A model keeps the smallest, which are a random sample. */
    private static final int KEPT = 8192;

    /** One hash can agree by chance. */
    private static final int FEWEST_MATCHES = 3;

    private Fingerprints() {}

    public static IntStream of(ArrayHistory series) {
        List<float[]> frames = series.frames();
        int width = frames.get(0).length;
        int values = Math.min(VALUES, width);
        int[] hashes = new int[frames.size()];
        int[] moves = new int[frames.size()];
        for (int row = 1; row < frames.size(); row++) {
            for (int i = 0; i < values; i++) {
                int value = (int) ((long) i * width / values);
                int sign = (int) Math.signum(frames.get(row)[value] - frames.get(row - 1)[value]);
                hashes[row] = 1_000_003 * hashes[row] + sign;
                moves[row] += Math.abs(sign);
            }
        }
        int length = CHANGES / values;
        return IntStream.rangeClosed(1, frames.size() - length)
                .filter(from -> Arrays.stream(moves, from, from + length).sum() >= FEWEST_MOVES)
                .map(from -> Arrays.stream(hashes, from, from + length)
                        .reduce(0, (hash, next) -> 0x9E3779B1 * (Integer.rotateLeft(hash, 13) ^ next)));
    }

    /** As many as a model keeps. */
    public static Set<Integer> sample(IntStream all) {
        return all.distinct().sorted().limit(KEPT).boxed().collect(Collectors.toSet());
    }

    /** False only if the series can be told from all of those that the kept fingerprints are of. */
    public static boolean mayKnow(Set<Integer> kept, ArrayHistory series) {
        int largest = kept.size() < KEPT ? Integer.MAX_VALUE : Collections.max(kept);
        int[] own = of(series).distinct().filter(hash -> hash <= largest).toArray();
        // Part of a known series may be newer than the fit, so only a third of a few hashes must match.
        return kept.size() < FEWEST_MATCHES
                || Arrays.stream(own).filter(kept::contains).count() >= Math.min(FEWEST_MATCHES, own.length / 3);
    }
}
