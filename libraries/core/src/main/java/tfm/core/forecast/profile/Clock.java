package tfm.core.forecast.profile;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.Optional;

/** Which clock a daily cycle follows in a zone with summer time. Commuters follow the local one, and the sun does not. */
public enum Clock {
    LOCAL,

    /** The zone's standard time, all year. */
    STANDARD,

    /** The training frames held no change of the clocks. After one, each forecast takes the clock that has suited the last day. */
    UNDECIDED;

    /** The newest change of a zone's clocks before a time. */
    public static Optional<ZoneOffsetTransition> lastChange(ZoneId zone, Instant time) {
        return Optional.ofNullable(zone.getRules().previousTransition(time));
    }
}
