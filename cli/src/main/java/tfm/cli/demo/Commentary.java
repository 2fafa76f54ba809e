package tfm.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.simulation.RoadSimulator;

/** A line every simulated hour: the state of the roads, and how right the forecasts from half an hour before were.
 * A second line has the slowest sensor of the newest sample and the newest match.
 */
final class Commentary {
    private static final int STEPS_AHEAD = 6;
    private static final Duration AHEAD = RoadSimulator.PERIOD.multipliedBy(STEPS_AHEAD);
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("EEE HH:mm", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private final Terminal terminal;
    private final List<String> sensors = RoadSimulator.sensors().elements();
    private final NavigableMap<Instant, float[]> frames = new TreeMap<>();
    private final NavigableMap<Instant, JsonNode> expected = new TreeMap<>();
    private DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    private DoubleSummaryStatistics lastValueErrors = new DoubleSummaryStatistics();
    private final Map<Task, String> models = new EnumMap<>(Task.class);
    private final Map<Task, String> asides = new EnumMap<>(Task.class);

    Commentary(Terminal terminal) {
        this.terminal = terminal;
    }

    void sent(Instant time, float[] speeds) {
        frames.put(time, speeds);
    }

    /** Takes a forecast, a sample or a match. */
    void received(JsonNode record) {
        Task task = record.has("point") ? Task.FORECAST : record.has("target") ? Task.MATCH : Task.GENERATE;
        String model = record.path("model").asText();
        if (!model.equals(models.put(task, model))) {
            String doing = switch (task) {
                case FORECAST -> " is forecasting.";
                case GENERATE -> " is generating a new frame for each live one.";
                case MATCH -> " is matching weekday to weekend traffic.";
            };
            terminal.say((model.equals(Baseline.ID) ? "The baseline" : "The fitted model " + model) + doing);
        }
        if (task == Task.FORECAST) {
            forecasted(record);
        } else {
            JsonNode speeds = record.path("values");
            int slowest = slowest(i -> speeds.path(i).asDouble(Double.NaN));
            asides.put(
                    task,
                    String.format(
                            Locale.ROOT,
                            "%s: slowest %-7s %3.0f km/h",
                            task == Task.MATCH ? "as a weekend" : "a generated frame",
                            sensors.get(slowest),
                            speeds.path(slowest).asDouble()));
        }
    }

    private int slowest(IntToDoubleFunction speed) {
        // NaN sorts last.
        return IntStream.range(0, sensors.size())
                .boxed()
                .min(Comparator.comparingDouble(speed::applyAsDouble))
                .orElseThrow();
    }

    private void forecasted(JsonNode forecast) {
        Instant time = Instant.parse(forecast.path("time").asText());
        float[] speeds = frames.get(time);
        JsonNode ahead = forecast.path("point").path(STEPS_AHEAD - 1);
        if (speeds != null && ahead.size() == speeds.length) {
            expected.put(time, ahead);
            score(time.minus(AHEAD), speeds);
            if (time.equals(time.truncatedTo(ChronoUnit.HOURS)) && errors.getCount() > 0) {
                report(time, speeds, ahead);
            }
        }
        frames.headMap(time.minus(AHEAD)).clear();
        expected.headMap(time.minus(AHEAD)).clear();
    }

    private void score(Instant origin, float[] speeds) {
        float[] then = frames.get(origin);
        JsonNode forecast = expected.get(origin);
        for (int i = 0; then != null && forecast != null && i < speeds.length; i++) {
            if (!Float.isNaN(speeds[i] + then[i])) {
                errors.accept(Math.abs(forecast.path(i).asDouble() - speeds[i]));
                lastValueErrors.accept(Math.abs(then[i] - speeds[i]));
            }
        }
    }

    private void report(Instant time, float[] speeds, JsonNode ahead) {
        long silent = IntStream.range(0, speeds.length)
                .filter(i -> Float.isNaN(speeds[i]))
                .count();
        int slowest = slowest(i -> speeds[i]);
        terminal.say(String.format(
                Locale.ROOT,
                "%s  slowest %-7s %3.0f km/h, in 30 min %3.0f | 30-min error %4.1f km/h, last value's %4.1f%s",
                CLOCK.format(time),
                sensors.get(slowest),
                speeds[slowest],
                ahead.path(slowest).asDouble(),
                errors.getAverage(),
                lastValueErrors.getAverage(),
                silent > 0 ? " | " + silent + " silent" : ""));
        if (!asides.isEmpty()) {
            terminal.say(" ".repeat(11) + String.join(" | ", asides.values()));
            asides.clear();
        }
        errors = new DoubleSummaryStatistics();
        lastValueErrors = new DoubleSummaryStatistics();
    }
}
