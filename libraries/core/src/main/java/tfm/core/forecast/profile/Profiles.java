package tfm.core.forecast.profile;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tfm.core.definition.StreamDefinition;

/**
 * Which profiles a model reads. A season of a day or a week gives those of earlier days, and each other season the
 * decayed mean of its earlier cycles. One of them is the base, from which deviations are taken.
 */
public final class Profiles {
    /** As the base: each element's mean. */
    public static final int NONE = -1;

    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration WEEK = Duration.ofDays(7);

    /** The share of a period by which a time may come early. */
    private static final double JITTER = 1.0 / 12;

    private final StreamDefinition definition;
    private final Duration span;
    private final Week week;
    private final int base;
    private final Calendar calendar;
    private final List<Season> others;

    /**
     * @param span of the training frames; a season that they do not span twice cannot be learned, and is left out
     * @param base counted from 0 among the {@link #count} profiles, or {@link #NONE}
     */
    public Profiles(StreamDefinition definition, Duration span, Week week, int base) {
        this.definition = definition;
        this.span = span;
        this.week = week;
        this.base = base;
        calendar = new Calendar(definition, week);
        others = Season.all(definition).stream()
                .filter(season -> !followsDays(definition, season.length()))
                .toList();
    }

    /** How many slots before its time a profile of any model of this definition reads. */
    public static long reach(StreamDefinition definition) {
        return Math.max(
                Season.reach(definition),
                hasDays(definition)
                        ? Duration.ofDays(daysBack(definition) + 1L).dividedBy(definition.requirePeriod())
                        : 0);
    }

    /** With another definition's holidays. */
    public Profiles under(StreamDefinition other) {
        return new Profiles(other, span, week, base);
    }

    public Duration span() {
        return span;
    }

    public Week week() {
        return week;
    }

    public int base() {
        return base;
    }

    public Calendar calendar() {
        return calendar;
    }

    /** The days' first, if there is one, and then one for each other season. */
    public int count() {
        return definition.requireForecast().seasonalMeans() ? (hasDays() ? 1 : 0) + others.size() : 0;
    }

    /** The length of a profile's cycle. */
    public Duration cycle(int index) {
        return index == 0 && hasDays()
                ? DAY
                : others.get(index - (hasDays() ? 1 : 0)).length();
    }

    /** Whether the stream follows days. */
    public boolean hasDays() {
        return hasDays(definition);
    }

    /** Whether the training frames span so long a cycle twice. */
    public boolean learns(Duration cycle) {
        return cycle.multipliedBy(2).compareTo(span) <= 0;
    }

    /** The seasons beside the day and the week. */
    public List<Season> others() {
        return others;
    }

    /** The same number for times whose frames are alike: those at one time of one kind of day, or at one point of the shortest season. */
    public long phase(Instant time) {
        if (!hasDays() && others.isEmpty()) {
            return 0;
        }
        Season season = hasDays() ? new Season(DAY, definition.zone()) : others.get(0);
        long slots = season.length().dividedBy(definition.requirePeriod());
        long point = (long) (season.phase(time) / (2 * Math.PI) * slots + JITTER) % slots;
        return Week.KINDS * point + (hasDays() ? calendar.kind(calendar.day(time)) : 0);
    }

    /** Over about so many slots, the frames of one {@link #phase} keep their level. */
    public long steadySlots() {
        return hasDays()
                ? WEEK.multipliedBy(4).dividedBy(definition.requirePeriod())
                : others.isEmpty()
                        ? 256
                        : others.get(0).length().multipliedBy(8).dividedBy(definition.requirePeriod());
    }

    /** Five weeks hold five Sundays. Without a weekly season, ten workdays are enough. */
    static int daysBack(StreamDefinition definition) {
        return definition.requireForecast().seasons().contains(WEEK) ? 35 : 15;
    }

    private static boolean hasDays(StreamDefinition definition) {
        return definition.requireForecast().seasons().stream().anyMatch(season -> followsDays(definition, season));
    }

    private static boolean followsDays(StreamDefinition definition, Duration season) {
        return definition.requirePeriod().compareTo(DAY) <= 0 && (season.equals(DAY) || season.equals(WEEK));
    }
}
