package tfm.core.forecast.profile;

import static tfm.core.definition.SeasonLengths.DAY;
import static tfm.core.definition.SeasonLengths.WEEK;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.StreamDefinition;

/**
 * Which profiles a model reads. A season of a day or a week gives those of earlier days, and each other season the
 * decayed mean of its earlier cycles. One of them is the base, from which deviations are taken.
 */
public final class Profiles {
    /** As the base: each element's mean. */
    public static final int NONE = -1;

    /** The share of a period by which a time may come early. */
    private static final double JITTER = 1.0 / 12;

    private final StreamDefinition definition;
    private final List<Duration> seasons;
    private final Choice choice;
    private final ZoneId zone;
    private final Calendar calendar;
    private final List<Season> others;

    /**
     * What a fit has found.
     *
     * @param span of the training frames; a season that they do not span twice cannot be learned, and is left out
     * @param base counted from 0 among the {@link #count} profiles, or {@link #NONE}
     */
    public record Choice(Duration span, Week week, int base, Clock clock) {}

    public Profiles(StreamDefinition definition, List<Duration> seasons, Choice choice) {
        this(
                definition,
                seasons,
                choice,
                choice.clock == Clock.STANDARD
                        ? definition.zone().getRules().getStandardOffset(Instant.EPOCH)
                        : definition.zone());
    }

    private Profiles(StreamDefinition definition, List<Duration> seasons, Choice choice, ZoneId zone) {
        this.definition = definition;
        this.seasons = seasons;
        this.choice = choice;
        this.zone = zone;
        calendar = new Calendar(definition, zone, choice.week);
        others = seasons.stream()
                .filter(season -> !SeasonLengths.followsDays(season, definition.requirePeriod()))
                .map(this::season)
                .toList();
    }

    /** With another definition's holidays. */
    public Profiles under(StreamDefinition other) {
        return new Profiles(other, seasons, choice, zone);
    }

    /** These as if the clocks had not just been changed. Empty unless the clock is undecided and the days before a time reach back to such a change. */
    public Optional<Profiles> unchanged(Instant time) {
        return Optional.of(zone)
                .filter(local -> choice.clock == Clock.UNDECIDED)
                .flatMap(local -> Clock.lastChange(local, time))
                .filter(change ->
                        change.getInstant().plus(Duration.ofDays(daysBack())).isAfter(time))
                .map(change -> new Profiles(definition, seasons, choice, change.getOffsetBefore()));
    }

    public Choice choice() {
        return choice;
    }

    public int base() {
        return choice.base;
    }

    public Calendar calendar() {
        return calendar;
    }

    /** On the clock that these follow. */
    public Season season(Duration length) {
        return new Season(length, zone);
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
        return others.size() < seasons.size();
    }

    /** Whether the training frames span so long a cycle twice. */
    public boolean learns(Duration cycle) {
        return cycle.multipliedBy(2).compareTo(choice.span) <= 0;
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
        Season season = hasDays() ? season(DAY) : others.get(0);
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

    int daysBack() {
        return SeasonLengths.daysBack(seasons.contains(WEEK));
    }
}
