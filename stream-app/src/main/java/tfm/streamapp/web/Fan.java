package tfm.streamapp.web;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import tfm.avro.Forecast;
import tfm.core.forecast.StepForecast;

/** A forecast for the page: the point for all values, and the chosen value's paths of the quantiles and of some members. */
public record Fan(
        long time,
        List<Long> times,
        String model,
        List<List<Float>> point,
        List<Double> levels,
        List<List<Float>> quantiles,
        List<List<Float>> scenarios) {
    private static final int SCENARIOS = 6;

    static Fan of(Forecast forecast, List<StepForecast> members, int value) {
        int count = members.stream()
                .mapToInt(step -> Math.min(SCENARIOS, step.members().length))
                .min()
                .orElse(0);
        return new Fan(
                forecast.getTime().toEpochMilli(),
                millis(forecast.getTimes()),
                forecast.getModel(),
                forecast.getPoint(),
                forecast.getLevels(),
                forecast.getQuantiles().stream()
                        .map(level -> path(level, value))
                        .toList(),
                IntStream.range(0, count)
                        .mapToObj(member -> members.stream()
                                .map(step -> step.members()[member][value])
                                .toList())
                        .toList());
    }

    static List<Float> path(List<List<Float>> steps, int value) {
        return steps.stream().map(step -> step.get(value)).toList();
    }

    static List<Long> millis(List<Instant> times) {
        return times.stream().map(Instant::toEpochMilli).toList();
    }
}
