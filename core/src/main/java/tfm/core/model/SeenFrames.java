package tfm.core.model;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How far training, early stopping and calibration have read, so that a model is never judged on those frames.
 *
 * @param newest the time of the newest such frame of any series
 * @param bySeries the same for each series; empty for a fit on files, whose series have no names
 */
public record SeenFrames(Instant newest, Map<String, Instant> bySeries) {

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
        return new SeenFrames(Collections.max(List.of(newest, earlier.newest)), both);
    }

    private Instant through(String series) {
        return bySeries.isEmpty() ? newest : bySeries.getOrDefault(series, Instant.MIN);
    }
}
