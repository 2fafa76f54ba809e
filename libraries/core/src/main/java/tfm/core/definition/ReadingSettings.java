package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How single readings become frames. */
public record ReadingSettings(
        @Setting(
                help =
                        "How long after its first reading a frame waits for the others. Default: 30s after its last, and to the end of its period for those that usually come.")
        @Nullable
        Duration grace,

        @Setting(
                help =
                        "Several readings of an element in one slot give their `last`, which is the default, their `sum` or their `mean`.")
        @Nullable
        Combine combine,

        @Setting(
                help =
                        "With `true`, a reading counts for the period of the local clock in which it happened, and not for the nearest slot.",
                fallback = "false")
        boolean events) {

    private static final Duration USUAL_PATIENCE = Duration.ofSeconds(30);

    public ReadingSettings {
        check(
                !events || combine == Combine.SUM || combine == Combine.MEAN,
                "events",
                "needs 'combine: sum' or 'combine: mean'");
    }

    /** What several readings of an element in one slot give. */
    public enum Combine {
        LAST,
        SUM,
        MEAN
    }

    /** How long a frame waits once its grace has begun. */
    public Duration patience() {
        return Objects.requireNonNullElse(grace, USUAL_PATIENCE);
    }

    /** Whether the grace begins as the readings and the period suggest. That of events always begins at the period's end. */
    public boolean followsPeriod() {
        return grace == null && !events;
    }

    /** Whether every reading counts, so that no frame is ever known to be complete. */
    public boolean accumulates() {
        return combine == Combine.SUM || combine == Combine.MEAN;
    }

    /** Whether a reading joins a sum or a mean. The bounds are those of the result, so only their sign applies to a part. */
    public static boolean counts(StreamDefinition definition, float reading) {
        ReadingRule rule = definition.readingRule();
        return rule.isMeasured(reading) && reading >= Math.min(0, rule.kind().lowest());
    }

    /** The value after one more reading, given how many it is of by then. */
    public float combined(float before, float reading, int count) {
        return count == 1 || !accumulates()
                ? reading
                : combine == Combine.SUM ? before + reading : before + (reading - before) / count;
    }

    /** The periods that readings are counted in, if they are events. */
    public static Optional<ClockPeriods> periods(StreamDefinition definition) {
        return Optional.ofNullable(definition.period())
                .filter(period -> definition.readings().events)
                .map(period -> new ClockPeriods(period, definition.zone()));
    }

    /** The value of an element without a reading. Where events are summed, none has happened. */
    public float silent() {
        return events && combine == Combine.SUM ? 0 : Float.NaN;
    }
}
