package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** A stream as its YAML file describes it. */
public record StreamDefinition(
        @Setting(help = "Lower-case letters, digits, `-`, `_` and `.`.", required = true)
        String name,

        @Setting(help = "A sentence on what the stream is, for the dashboard.") @Nullable
        String description,

        @Setting(help = "The graph or complex that the signal lives on.", required = true)
        DomainSettings domain,

        @Setting(help = "Values on each element. A frame holds element 0's channels first.", fallback = "1")
        int channels,

        @Setting(help = "Of the values, such as `km/h`, for the dashboard.") @Nullable
        String unit,

        @Setting(help = "The time between frames, such as `5m`, `1d` or `1mo`. A forecast needs it.") @Nullable
        Duration period,

        @Setting(help = "For seasons, and for times without an offset.", fallback = "UTC")
        ZoneId zone,

        @Setting(help = "Values that mean \"no reading\", beside null and NaN.", fallback = "[]")
        List<Double> missingValues,

        @Setting(help = "A lower reading counts as missing, and outputs stay above.") @Nullable
        Double min,

        @Setting(help = "A higher reading counts as missing, and outputs stay below.") @Nullable
        Double max,

        @Setting(help = "With `true`, readings are whole numbers from 0, and so are all outputs.", fallback = "false")
        boolean counts,

        @Setting(
                help =
                        "`nonnegative` or `counts` act as `min: 0` or `counts: true`, but only while the readings agree.",
                fallback = "nothing")
        Assumption assume,

        @Setting(help = "Days that are forecast like a day of rest: a file, a list of dates, or a country.") @Nullable
        HolidaySettings holidays,

        @Setting(help = "Numbers that are known ahead, such as `[rain, tmax]`.", fallback = "[]")
        List<CovariateSettings> covariates,

        @Setting(
                help =
                        "With `recent`, every task takes level and scale from each series' own last frames, as raw fMRI needs.",
                fallback = "stream")
        ScalingSource scaling,

        @Setting(
                help =
                        "A series that has sent nothing for so long, by the wall clock, loses its history. Default: 60d, or 400 periods if that is longer.")
        @Nullable
        Duration forgetAfter,

        @Setting(help = "How single readings become frames.", fallback = "{}")
        ReadingSettings readings,

        @Setting(help = "A topic of your own that the stream reads too.") @Nullable
        SourceSettings source,

        @Setting(help = "Switches forecasts on. `{}` takes the defaults.") @Nullable
        ForecastSettings forecast,

        @Setting(help = "What each forecast answers, by name.", fallback = "{}")
        Map<String, QuestionSettings> questions,

        @Setting(help = "Switches samples on. `{}` takes the defaults.") @Nullable
        GenerateSettings generate,

        @Setting(help = "Switches matches on.") @Nullable MatchSettings match,

        @Setting(help = "The flow of every task.", fallback = "{}")
        FlowSettings flow,

        @Setting(help = "The trainer's schedule.", fallback = "{}")
        RefitSettings refit) {

    /** The most values in a frame. */
    public static final int MAX_VALUES = 100_000;

    /** The most samples in a request, unless a service is set otherwise. */
    public static final int MAX_SAMPLES = 10_000;

    /** Fill values such as 1e20 and 1e30 are no measurements, and their squares overflow a float. */
    public static final float LARGEST_READING = 0x1p60f;

    private static final Pattern NAME = Pattern.compile("[a-z0-9._-]{1,100}");

    /** Where an element's level and scale come from. */
    public enum ScalingSource {
        STREAM,
        RECENT
    }

    public StreamDefinition {
        check(
                NAME.matcher(name).matches(),
                "name",
                "is '" + name + "', but takes up to 100 lower-case letters, digits, - _ and .");
        check(min == null || max == null || min < max, "min", "is " + min + ", but must be below max, " + max);
        check(
                !counts || max == null || max >= Math.max(1, min == null ? 0 : Math.ceil(min)),
                "counts",
                "needs a whole number above 0 between min and max");
        missingValues = List.copyOf(missingValues);
        SettingException.checkRange("channels", channels, 1, MAX_VALUES);
        check(
                match == null
                        || (NAME.matcher(match.to()).matches() && !match.to().equals(name)),
                "match.to",
                "must be the name of another stream");
        Map<Task, Optional<FlowSettings>> tasks = TaskSettings.flows(forecast, generate, match);
        tasks.forEach((task, own) -> new FlowRules(domain, flow, task, own.orElse(null), tasks.keySet()).check());
        CovariateSettings.checkAll(covariates);
        QuestionSettings.checkAll(questions, channels);
        check(forecast != null || questions.isEmpty(), "questions", "needs 'forecast: {}'");
        check(forecast != null || covariates.isEmpty(), "covariates", "needs 'forecast: {}'");
        if (forecast != null) {
            forecast.checkAgainst(period);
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
        require(Task.FORECAST);
        return Objects.requireNonNull(forecast);
    }

    /** Those that are switched on, in the order of their declaration. */
    public Set<Task> tasks() {
        return TaskSettings.flows(forecast, generate, match).keySet();
    }

    /** Refuses a task that is not switched on. */
    public void require(Task task) {
        if (!tasks().contains(task)) {
            throw new InputException("stream %s has no %s task; add '%2$s: {%s}' to its definition"
                    .formatted(name, task.label(), task == Task.MATCH ? "to: STREAM" : ""));
        }
    }

    /** Whether each series takes its level and scale from its own last frames. */
    public boolean scalesRecently() {
        return scaling == ScalingSource.RECENT;
    }

    /** Of its outputs. */
    public ValueKind kind() {
        return readingRule().kind().assuming(assume);
    }

    public ReadingRule readingRule() {
        return new ReadingRule(ValueKind.of(min, max, counts), missingValues);
    }

    /** With as much of its assumption as these frames bear out. */
    public StreamDefinition yieldingTo(Stream<float[]> frames) {
        return assume == Assumption.NOTHING ? this : assumingAtMost(assume.given(frames));
    }

    /** How far back a refit reads, in event time. */
    public Duration window() {
        return refit.windowAt(period, SeasonLengths.possible(this, 1));
    }

    /** How long, by the wall clock, the frames that a refit reads must stay in their topic. */
    public Duration retention() {
        return refit.retentionAt(period, SeasonLengths.possible(this, 1));
    }

    /** How long a silent series is kept. */
    public Duration lifetime() {
        return Objects.requireNonNullElse(forgetAfter, RefitSettings.longTime(period));
    }

    /** How far a frame's time may be ahead of the clock: two periods, and at least a minute. */
    public Duration clockSlack() {
        return Collections.max(List.of(Duration.ofMinutes(1), period == null ? Duration.ZERO : period.multipliedBy(2)));
    }

    /** A copy of the frame with NaN for each value that is no reading. */
    public float[] readings(float[] frame) {
        return readingRule().readings(frame);
    }

    /** The same without a copy if the frame has nothing to blank. Refuses a frame that has not so many values. */
    public float[] readings(float[] frame, int values) {
        if (frame.length != values) {
            throw new InputException("a frame has %d values, but %s has %d".formatted(frame.length, name, values));
        }
        float[] readings = readings(frame);
        return Arrays.equals(frame, readings) ? frame : readings;
    }

    /** A task's flow settings on a domain of so many elements. */
    public Recipe recipe(Task task, int elements) {
        require(task);
        FlowSettings merged = flow.under(TaskSettings.flows(forecast, generate, match)
                .getOrDefault(task, Optional.empty())
                .orElse(null));
        return switch (task) {
            case FORECAST -> Recipe.forForecasts(merged, elements * channels);
            case GENERATE, MATCH -> Recipe.forTransport(merged, task, elements);
        };
    }

    /** With this recipe as the task's own flow. */
    public StreamDefinition with(Task task, Recipe recipe) {
        FlowSettings own = recipe.spelledOut(task);
        return switch (task) {
            case FORECAST ->
                with(counts, assume, holidays, forecast == null ? null : forecast.withFlow(own), generate, match);
            case GENERATE ->
                with(
                        counts,
                        assume,
                        holidays,
                        forecast,
                        generate == null ? null : new GenerateSettings(generate.perFrame(), own),
                        match);
            case MATCH ->
                with(
                        counts,
                        assume,
                        holidays,
                        forecast,
                        generate,
                        match == null ? null : new MatchSettings(match.to(), match.at(), own));
        };
    }

    public StreamDefinition with(ForecastSettings other) {
        return with(counts, assume, holidays, other, generate, match);
    }

    public StreamDefinition with(@Nullable HolidaySettings other) {
        return with(counts, assume, other, forecast, generate, match);
    }

    public StreamDefinition withoutCounts() {
        return with(
                false,
                assume == Assumption.COUNTS ? Assumption.NONNEGATIVE : assume,
                holidays,
                forecast,
                generate,
                match);
    }

    public StreamDefinition assumingAtMost(Assumption other) {
        return other.compareTo(assume) >= 0 ? this : with(counts, other, holidays, forecast, generate, match);
    }

    private StreamDefinition with(
            boolean counts,
            Assumption assume,
            @Nullable HolidaySettings holidays,
            @Nullable ForecastSettings forecast,
            @Nullable GenerateSettings generate,
            @Nullable MatchSettings match) {
        return new StreamDefinition(
                name,
                description,
                domain,
                channels,
                unit,
                period,
                zone,
                missingValues,
                min,
                max,
                counts,
                assume,
                holidays,
                covariates,
                scaling,
                forgetAfter,
                readings,
                source,
                forecast,
                questions,
                generate,
                match,
                flow,
                refit);
    }
}
