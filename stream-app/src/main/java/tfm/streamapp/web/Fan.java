package tfm.streamapp.web;

import java.time.Instant;
import java.util.List;
import tfm.avro.Forecast;

/** A forecast for the page: the point for all values, and the chosen value's paths of the quantiles. */
public record Fan(
        long time,
        List<Long> times,
        String model,
        List<List<Float>> point,
        List<Double> levels,
        List<List<Float>> quantiles) {
    static Fan of(Forecast forecast, int value) {
        return new Fan(
                forecast.getTime().toEpochMilli(),
                millis(forecast.getTimes()),
                forecast.getModel(),
                forecast.getPoint(),
                forecast.getLevels(),
                forecast.getQuantiles().stream()
                        .map(level -> path(level, value))
                        .toList());
    }

    static List<Float> path(List<List<Float>> steps, int value) {
        return steps.stream().map(step -> step.get(value)).toList();
    }

    static List<Long> millis(List<Instant> times) {
        return times.stream().map(Instant::toEpochMilli).toList();
    }
}
