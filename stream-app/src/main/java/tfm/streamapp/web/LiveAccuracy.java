package tfm.streamapp.web;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;
import tfm.streamapp.recent.SeriesSnapshot;

/** How one model's forecasts of a series' recent frames fared, by ascending step. Other models' scores are left out. */
public record LiveAccuracy(String model, List<StepErrors> steps) {

    /** Means over so many frames: the error and the coverage, and the error of repeating the last value. */
    public record StepErrors(int step, int frames, double mae, double baseline, double coverage) {}

    private record Scored(StepScore score, double baseline) {}

    static LiveAccuracy of(String model, SignalStream stream, SeriesSnapshot snapshot) {
        if (snapshot.scores().isEmpty()) {
            return new LiveAccuracy(model, List.of());
        }
        TimeGrid grid = stream.grid(snapshot.newest().time());
        Map<Long, float[]> bySlot = snapshot.frames().stream()
                .collect(Collectors.toMap(
                        frame -> grid.slot(frame.time()), SeriesSnapshot.Seen::readings, (earlier, later) -> later));
        Map<Integer, List<Scored>> bySteps = new TreeMap<>();
        for (Score score : snapshot.scores()) {
            long slot = grid.slot(score.getTime());
            for (StepScore step : score.getSteps()) {
                float[] truth = bySlot.get(slot);
                float[] before = bySlot.get(slot - step.getStep());
                if (step.getModel().equals(model) && truth != null && before != null) {
                    IntStream.range(0, truth.length)
                            .mapToDouble(i -> Math.abs(truth[i] - before[i]))
                            .filter(Double::isFinite)
                            .average()
                            .ifPresent(baseline -> bySteps.computeIfAbsent(step.getStep(), key -> new ArrayList<>())
                                    .add(new Scored(step, baseline)));
                }
            }
        }
        return new LiveAccuracy(
                model,
                bySteps.entrySet().stream()
                        .map(step -> new StepErrors(
                                step.getKey(),
                                step.getValue().size(),
                                mean(step.getValue(), one -> one.score.getMae()),
                                mean(step.getValue(), Scored::baseline),
                                mean(step.getValue(), one -> one.score.getCoverage())))
                        .toList());
    }

    private static double mean(List<Scored> all, ToDoubleFunction<Scored> part) {
        return all.stream().mapToDouble(part).average().orElseThrow();
    }
}
