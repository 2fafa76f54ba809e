package tfm.cli.demo;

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
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tfm.avro.Alert;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Sample;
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
    private final ToDoubleFunction<Instant> rain;
    private final List<String> sensors = RoadSimulator.sensors().elements();
    private final NavigableMap<Instant, float[]> frames = new TreeMap<>();
    private final NavigableMap<Instant, List<Float>> expected = new TreeMap<>();
    private DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    private DoubleSummaryStatistics lastValueErrors = new DoubleSummaryStatistics();
    private final Map<Task, String> models = new EnumMap<>(Task.class);
    private final Map<Task, String> asides = new EnumMap<>(Task.class);

    Commentary(Terminal terminal, ToDoubleFunction<Instant> rain) {
        this.terminal = terminal;
        this.rain = rain;
    }

    void sent(Instant time, float[] speeds) {
        frames.put(time, speeds);
    }

    void received(Forecast forecast) {
        announce(Task.FORECAST, forecast.getModel(), "forecasting");
        forecasted(forecast);
    }

    void received(Sample sample) {
        announce(Task.GENERATE, sample.getModel(), "generating a new frame for each live one");
        aside(Task.GENERATE, "a generated frame", sample.getValues());
    }

    void received(Match match) {
        announce(Task.MATCH, match.getModel(), "matching weekday to weekend traffic");
        aside(Task.MATCH, "as a weekend", match.getValues());
    }

    void received(Alert alert) {
        terminal.say(String.format(
                Locale.ROOT,
                "%s  The alert '%s' %s: its chance is %.0f%%.",
                CLOCK.format(alert.getTime()),
                alert.getQuestion(),
                alert.getFiring() ? "fires" : "clears",
                100 * alert.getProbability()));
    }

    private void announce(Task task, String model, String doing) {
        if (!model.equals(models.put(task, model))) {
            terminal.say(
                    (model.equals(Baseline.ID) ? "The baseline" : "The fitted model " + model) + " is " + doing + ".");
        }
    }

    private void aside(Task task, String subject, List<Float> speeds) {
        int slowest = slowest(speeds::get);
        asides.put(
                task,
                String.format(
                        Locale.ROOT,
                        "%s: slowest %-7s %3.0f km/h",
                        subject,
                        sensors.get(slowest),
                        speeds.get(slowest)));
    }

    private int slowest(IntToDoubleFunction speed) {
        // NaN sorts last.
        return IntStream.range(0, sensors.size())
                .boxed()
                .min(Comparator.comparingDouble(speed::applyAsDouble))
                .orElseThrow();
    }

    private void forecasted(Forecast forecast) {
        Instant time = forecast.getTime();
        float[] speeds = frames.get(time);
        List<Float> ahead = forecast.getPoint().size() < STEPS_AHEAD
                ? List.of()
                : forecast.getPoint().get(STEPS_AHEAD - 1);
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
        List<Float> forecast = expected.get(origin);
        for (int i = 0; then != null && forecast != null && i < speeds.length; i++) {
            if (!Float.isNaN(speeds[i] + then[i])) {
                errors.accept(Math.abs(forecast.get(i) - speeds[i]));
                lastValueErrors.accept(Math.abs(then[i] - speeds[i]));
            }
        }
    }

    private void report(Instant time, float[] speeds, List<Float> ahead) {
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
                ahead.get(slowest),
                errors.getAverage(),
                lastValueErrors.getAverage(),
                (rain.applyAsDouble(time) > 0 ? " | rain" : "") + (silent > 0 ? " | " + silent + " silent" : "")));
        if (!asides.isEmpty()) {
            terminal.say(" ".repeat(11) + String.join(" | ", asides.values()));
            asides.clear();
        }
        errors = new DoubleSummaryStatistics();
        lastValueErrors = new DoubleSummaryStatistics();
    }
}
