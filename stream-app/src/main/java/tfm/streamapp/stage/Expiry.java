package tfm.streamapp.stage;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Tells one sweep which series are gone: those of deleted and replaced streams, and those that have long been silent.
 *
 * @param lifetimes each defined stream's {@code forgetAfter}, by its incarnation
 * @param running how long the task has run
 */
public record Expiry(Map<String, Duration> lifetimes, Instant now, Duration running) {
    /** After an outage a series only looks silent, until its waiting frames have been read. */
    private static final Duration CATCHING_UP = Duration.ofMinutes(10);

    public boolean isGone(String incarnation, Instant touched) {
        Duration lifetime = lifetimes.get(incarnation);
        return lifetime == null
                || (touched.plus(lifetime).isBefore(now)
                        && running.compareTo(Collections.min(List.of(lifetime, CATCHING_UP))) > 0);
    }
}
