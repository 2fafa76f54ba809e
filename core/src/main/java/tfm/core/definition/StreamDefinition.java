package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.Duration;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** A stream as its YAML file describes it. */
@Reserved({"channels=1", "readings", "source"})
public record StreamDefinition(
        @Setting(help = "Lower-case letters, digits, `-`, `_` and `.`.", required = true)
        String name,

        @Setting(help = "The graph that the signal lives on.", required = true)
        DomainSettings domain,

        @Setting(help = "The time between frames. A forecast needs it.") @Nullable
        Duration period,

        @Setting(help = "For seasons, and for times without an offset.", fallback = "UTC")
        ZoneId zone,

        @Setting(help = "Values that mean \"no reading\", beside null and NaN.", fallback = "[]")
        List<Double> missingValues,

        @Setting(help = "A lower reading counts as missing, and outputs stay above.") @Nullable
        Double min,

        @Setting(help = "A higher reading counts as missing, and outputs stay below.") @Nullable
        Double max,

        @Setting(
                help = "`recent` takes level and scale from each series' last 256 frames, as raw fMRI needs.",
                fallback = "stream")
        ScalingSource scaling,

        @Setting(help = "Switches forecasts on. `{}` takes the defaults.") @Nullable
        ForecastSettings forecast,

        @Setting(help = "Accepted, but this version generates no samples.") @Nullable
        Generate generate,

        @Setting(help = "Accepted, but this version matches no frames.") @Nullable
        Match match,

        @Setting(help = "The flow of every task.", fallback = "{}")
        FlowSettings flow,

        @Setting(help = "The trainer's schedule.", fallback = "{}")
        RefitSettings refit) {

    /** The most values in a frame. */
    public static final int MAX_VALUES = 100_000;

    /** Fill values such as 1e20 and 1e30 are no measurements, and their squares overflow a float. */
    private static final float LARGEST_READING = 0x1p60f;

    private static final Pattern NAME = Pattern.compile("[a-z0-9._-]{1,100}");

    /** Where an element's level and scale come from. */
    public enum ScalingSource {
        STREAM,
        RECENT
    }

    /** The task of drawing new frames. */
    public record Generate(
            @Setting(help = "Samples for each live frame.", fallback = "0")
            int perFrame,

            @Setting(help = "Overrides `flow` for this task.") @Nullable
            FlowSettings flow) {}

    /** The task of carrying frames to another stream's distribution. */
    public record Match(
            @Setting(help = "The target stream.", required = true)
            String to,

            @Setting(help = "Overrides `flow` for this task.") @Nullable
            FlowSettings flow) {}

    public StreamDefinition {
        check(
                NAME.matcher(name).matches(),
                "name",
                "is '" + name + "', but takes up to 100 lower-case letters, digits, - _ and .");
        check(min == null || max == null || min < max, "min", "is " + min + ", but must be below max, " + max);
        missingValues = List.copyOf(missingValues);
        if (forecast != null) {
            if (period == null) {
                throw new SettingException("forecast", "needs a period, such as 'period: 5m'");
            }
            for (Duration season : forecast.seasons()) {
                check(
                        season.compareTo(period) > 0,
                        "forecast.seasons",
                        "has " + Durations.format(season) + ", which is no longer than the period");
            }
        }
    }

    /** Reads YAML or JSON. */
    public static StreamDefinition parse(String text) {
        return parse(text, Map.of());
    }

    /** Reads YAML or JSON, with some dotted keys set to other values. */
    public static StreamDefinition parse(String text, Map<String, String> overrides) {
        SettingsTree tree = SettingsTree.parse(text);
        overrides.forEach(tree::set);
        return new SettingsReader(tree).read(StreamDefinition.class);
    }

    /** JSON that {@link #parse} reads back, with the defaults written out. */
    public String toJson() {
        return SettingsWriter.write(this).toString();
    }

    public Duration requirePeriod() {
        if (period == null) {
            throw new InputException("stream " + name + " has no period");
        }
        return period;
    }

    public ForecastSettings requireForecast() {
        if (forecast == null) {
            throw new InputException("stream " + name + " has no forecast task; add 'forecast: {}' to its definition");
        }
        return forecast;
    }

    /** How far a frame's time may be ahead of the clock: two periods, and at least a minute. */
    public Duration clockSlack() {
        return Collections.max(List.of(Duration.ofMinutes(1), period == null ? Duration.ZERO : period.multipliedBy(2)));
    }

    /** A copy of the frame with NaN for each value that is no reading. */
    public float[] readings(float[] frame) {
        float[] readings = frame.clone();
        for (int i = 0; i < readings.length; i++) {
            if (!isReading(readings[i])) {
                readings[i] = Float.NaN;
            }
        }
        return readings;
    }

    /** The nearest value inside {@code min} and {@code max}. */
    public float bounded(float value) {
        float above = min == null ? value : Math.max(value, min.floatValue());
        return max == null ? above : Math.min(above, max.floatValue());
    }

    private boolean isReading(float value) {
        for (Double missing : missingValues) {
            if (value == missing.floatValue()) {
                return false;
            }
        }
        return Math.abs(value) <= LARGEST_READING && bounded(value) == value;
    }

    /** The forecaster's flow settings on a domain of so many elements. */
    public Recipe forecastRecipe(int elements) {
        return flow.forForecasts(requireForecast().flow(), elements);
    }

    /** With the recipe spelled out, so that a stored model does not depend on the defaults of a release. */
    public StreamDefinition withForecastRecipe(Recipe recipe) {
        ForecastSettings task = requireForecast();
        FlowSettings spelled = new FlowSettings(
                recipe.path(),
                recipe.kappa(),
                recipe.steps(),
                new FlowSettings.Training(recipe.width(), recipe.learningRate(), recipe.batch(), recipe.iterations()));
        task = new ForecastSettings(
                task.context(),
                task.horizon(),
                task.seasons(),
                task.members(),
                task.levels(),
                task.emitMembers(),
                spelled);
        return new StreamDefinition(
                name, domain, period, zone, missingValues, min, max, scaling, task, generate, match, flow, refit);
    }
}
