package tfm.core.model;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How far training, early stopping and calibration have read, so that a model is never judged on those frames.
 *
 * @param newest the time of the newest such frame of any series
 * @param bySeries the same for each series; empty for a fit on files, whose series have no names
 * @param hashes of the frames that a flow has seen although a refit would hold them out; for a forecaster, {@link Fingerprints} of its series
 */
public record SeenFrames(Instant newest, Map<String, Instant> bySeries, Set<Integer> hashes) {
    public SeenFrames(Instant newest, Map<String, Instant> bySeries) {
        this(newest, bySeries, Set.of());
    }

    public static SeenFrames through(Instant newest) {
        return new SeenFrames(newest, Map.of());
    }

    /** Series have clocks of their own: one from 2016 can be new to a model that has seen another from 2024. */
    public boolean covers(String series, Instant time) {
        return !time.isAfter(through(series));
    }

    /** Of a model that went on from one that had seen these frames. */
    public SeenFrames after(SeenFrames earlier) {
        Map<String, Instant> both = new TreeMap<>(bySeries);
        both.replaceAll((series, time) -> Collections.max(List.of(time, earlier.through(series))));
        return new SeenFrames(
                Collections.max(List.of(newest, earlier.newest)),
                both,
                Stream.concat(hashes.stream(), earlier.hashes.stream()).collect(Collectors.toSet()));
    }

    private Instant through(String series) {
        return bySeries.isEmpty() ? newest : bySeries.getOrDefault(series, Instant.MIN);
    }
}
