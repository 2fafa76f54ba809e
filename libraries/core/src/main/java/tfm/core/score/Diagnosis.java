package tfm.core.score;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.StepForecast;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/** What a backtest shows beside its scores: which bands hold, which values are hard, and which frames were surprising. */
public final class Diagnosis {
    /** The central bands whose coverage is counted. */
    public static final List<Double> BANDS = List.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9);

    private final int horizon;
    private final long[] covered = new long[BANDS.size()];
    private final long[] counts;
    private final double[] errors;
    private final NavigableMap<Long, List<StepForecast>> waiting = new TreeMap<>();
    private final Map<History, SortedMap<Instant, Anomaly>> anomalies = new LinkedHashMap<>();
    private final boolean ofCounts;
    private final float[] usualErrors;

    Diagnosis(SignalStream stream, Forecaster forecaster) {
        usualErrors = forecaster.usualErrors();
        horizon = stream.definition().requireForecast().horizon();
        ofCounts = stream.definition().kind().counts();
        counts = new long[stream.values()];
        errors = new double[stream.values()];
    }

    /** The share of the readings that each of the {@link #BANDS} held. */
    public double[] coverages() {
        long all = Arrays.stream(counts).sum();
        return Arrays.stream(covered).mapToDouble(held -> (double) held / all).toArray();
    }

    /** The MAE of each value. NaN for one without a reading. */
    public double[] errors() {
        return IntStream.range(0, errors.length)
                .mapToDouble(i -> errors[i] / counts[i])
                .toArray();
    }

    /** Of the first series' frames that every step has forecast, as in service. That takes origins one frame apart. */
    public SortedMap<Instant, Anomaly> anomalies() {
        return Collections.unmodifiableSortedMap(
                anomalies.values().stream().findFirst().orElseGet(TreeMap::new));
    }

    /** How many frames of all series have an anomaly score. */
    public long scoredFrames() {
        return anomalies.values().stream().mapToLong(Map::size).sum();
    }

    /** How many of those reach {@link Anomaly#ALARM}. */
    public long alarms() {
        return anomalies.values().stream()
                .flatMap(series -> series.values().stream())
                .filter(anomaly -> anomaly.score() >= Anomaly.ALARM)
                .count();
    }

    void add(Origin origin, int step, StepForecast stepForecast, float[] truth) {
        float[][] all = stepForecast.sorted();
        for (int value = 0; value < truth.length; value++) {
            if (!Float.isNaN(truth[value])) {
                float[] sorted = all[value];
                counts[value]++;
                errors[value] += Math.abs(stepForecast.point()[value] - truth[value]);
                for (int band = 0; band < covered.length; band++) {
                    covered[band] += Errors.covers(sorted, BANDS.get(band), truth[value]) ? 1 : 0;
                }
            }
        }
        waiting.headMap(anomalies.containsKey(origin.history()) ? origin.slot() : Long.MAX_VALUE)
                .clear();
        SortedMap<Instant, Anomaly> own = anomalies.computeIfAbsent(origin.history(), history -> new TreeMap<>());
        List<StepForecast> earlier = waiting.computeIfAbsent(origin.slot() + step, slot -> new ArrayList<>());
        earlier.add(0, stepForecast);
        if (earlier.size() == horizon) {
            Anomaly.of(earlier, truth, ofCounts, usualErrors).ifPresent(anomaly -> own.put(origin.time(step), anomaly));
        }
    }
}
