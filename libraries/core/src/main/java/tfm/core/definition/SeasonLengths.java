package tfm.core.definition;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The seasons that a fit chooses from, and how much history each needs. */
public final class SeasonLengths {
    public static final Duration DAY = Duration.ofDays(1);
    public static final Duration WEEK = Duration.ofDays(7);

    /** How many earlier cycles a profile reads, unless it is that of the days. */
    public static final int CYCLES = 4;

    /** The stream-app keeps the history of every season that a fit may choose, so each must stay within so many frames, and so many values. */
    private static final long MOST_FRAMES = 25_000;

    private static final long MOST_VALUES = 200_000_000;

    private SeasonLengths() {}

    /** Those that a model of a definition with frames of so many values can have, ascending. */
    public static List<Duration> possible(StreamDefinition definition, int values) {
        ForecastSettings settings = definition.forecast();
        if (settings == null || settings.seasons() != null) {
            return settings == null ? List.of() : settings.knownSeasons();
        }
        Duration period = definition.requirePeriod();
        Duration year = Durations.months(period) > 0 ? Durations.MONTH.multipliedBy(12) : Duration.ofDays(365);
        return Stream.of(DAY, WEEK, Durations.MONTH, year)
                .filter(season -> season.equals(year) || period.compareTo(DAY) <= 0)
                .filter(season -> season.dividedBy(period) >= 2)
                .filter(season ->
                        history(season, period).dividedBy(period) <= Math.min(MOST_FRAMES, MOST_VALUES / values))
                .toList();
    }

    /** Whether a season is served by the profile of earlier days. */
    public static boolean followsDays(Duration season, Duration period) {
        return period.compareTo(DAY) <= 0 && (season.equals(DAY) || season.equals(WEEK));
    }

    /** Five weeks hold five Sundays. Without a weekly season, ten workdays are enough. */
    public static int daysBack(boolean weekly) {
        return weekly ? 35 : 15;
    }

    /** How far before its time a season's profile reads. Two more days allow for long months, and for comparing two clocks over the last day. */
    public static Duration history(Duration season, Duration period) {
        Duration cycles = followsDays(season, period)
                ? Duration.ofDays(daysBack(season.equals(WEEK)))
                : season.multipliedBy(CYCLES);
        return cycles.plusDays(season.compareTo(DAY) >= 0 ? 2 : 0);
    }
}
