package tfm.core.definition;

import static tfm.core.definition.SettingException.check;
import static tfm.core.definition.SettingException.checkRange;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a forecast looks at and what it holds. */
public record ForecastSettings(
        @Setting(
                help = "How many recent frames the model sees. With `auto`, each fit chooses.",
                fallback = Setting.AUTO,
                key = "context")
        @Nullable
        Integer fixedContext,

        @Setting(help = "How many steps are forecast.", fallback = "12")
        int horizon,

        @Setting(
                help = "Cycles in the data, such as `[1d, 7d, 1mo]`. With `auto`, each fit chooses.",
                fallback = Setting.AUTO)
        @Nullable
        List<Duration> seasons,

        @Setting(
                help = "With `false`, the model sees the position in each season, but not the earlier cycles' values.",
                fallback = "true")
        boolean seasonalMeans,

        @Setting(
                help =
                        "Forecast only from the frames at such times of the local clock, as in `1h`. Default: from each.")
        @Nullable
        Duration every,

        @Setting(
                help = "How many joint scenarios are drawn where any are needed. Questions may take more.",
                fallback = "32")
        int members,

        @Setting(help = "The quantiles in each forecast, ascending.", fallback = "[0.05, 0.5, 0.95]")
        List<Double> levels,

        @Setting(help = "How many whole scenarios each forecast record carries.", fallback = "0")
        int emitMembers,

        @Setting(
                help = "Also write each forecast to `tfm.forecast-rows`, as flat rows for a database sink.",
                fallback = "false")
        boolean rows,

        @Setting(help = "Overrides `flow`, with the same keys, for this task.") @Nullable
        FlowSettings flow)
        implements TaskSettings {

    /** The contexts that a fit chooses from. */
    public static final List<Integer> CONTEXTS = List.of(12, 24, 48, 96);

    public ForecastSettings {
        if (fixedContext != null) {
            checkRange("context", fixedContext, 1, 1024);
        }
        checkRange("horizon", horizon, 1, 512);
        checkRange("members", members, 2, 1024);
        checkRange("emitMembers", emitMembers, 0, members);
        if (seasons != null) {
            seasons = seasons.stream().distinct().sorted().toList();
            check(seasons.size() <= 4, "seasons", "lists " + seasons.size() + " seasons, but the most is 4");
        }
        levels = List.copyOf(levels);
        check(!rows || levels.size() >= 2, "rows", "needs two levels or more, for lower and upper");
        double previous = 0;
        for (double level : levels) {
            check(level > previous && level < 1, "levels", "is " + levels + ", but must ascend between 0 and 1");
            previous = level;
        }
    }

    /** The context that is given or was chosen, and the shortest one while a fit has still to choose. */
    public int context() {
        return Objects.requireNonNullElse(fixedContext, CONTEXTS.get(0));
    }

    /** The seasons that are given or were chosen, and none while a fit has still to choose. */
    public List<Duration> knownSeasons() {
        return Objects.requireNonNullElse(seasons, List.of());
    }

    public ForecastSettings choosing(int otherContext, List<Duration> otherSeasons) {
        return new ForecastSettings(
                otherContext, horizon, otherSeasons, seasonalMeans, every, members, levels, emitMembers, rows, flow);
    }

    /** Whether a frame is the first at or after one of the times of {@code every}, given the time of the one before it. Weeks begin on Monday. */
    public boolean isDue(Instant previous, Instant time, Duration period, ZoneId zone) {
        if (every == null) {
            return true;
        }
        if (Durations.months(every) > 0) {
            ClockPeriods months = new ClockPeriods(every, zone);
            return months.start(time.plus(period.dividedBy(2))).isAfter(previous.plus(period.dividedBy(2)));
        }
        long shift = 1000L * zone.getRules().getOffset(time).getTotalSeconds()
                + period.toMillis() / 2
                + Duration.ofDays(3).toMillis();
        return Math.floorDiv(time.toEpochMilli() + shift, every.toMillis())
                > Math.floorDiv(previous.toEpochMilli() + shift, every.toMillis());
    }

    void checkAgainst(@Nullable Duration period) {
        if (period == null) {
            throw new SettingException("forecast", "needs a period, such as 'period: 5m'");
        }
        for (Duration season : knownSeasons()) {
            check(
                    season.compareTo(period) > 0,
                    "forecast.seasons",
                    "has " + Durations.format(season) + ", which is no longer than the period");
        }
        check(every == null || every.compareTo(period) >= 0, "forecast.every", "is shorter than the period");
    }

    ForecastSettings withFlow(FlowSettings other) {
        return new ForecastSettings(
                fixedContext, horizon, seasons, seasonalMeans, every, members, levels, emitMembers, rows, other);
    }
}
