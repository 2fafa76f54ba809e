package tfm.trainer.window;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Admits the series that came first, up to the stream-app's limit. A series is rejected only after its spectrum is written, so the topic holds
 * the others too. The partitions are read in any order, so an earlier series can take the place of a later one.
 */
final class SeriesLimit {
    private final int limit;
    private final Duration lifetime;
    private final Map<String, Heard> admitted = new HashMap<>();

    /** No series came after the first of these or was last heard before the second, so most refusals need not look at them. */
    private Heard bounds = new Heard(Instant.MIN, Instant.MAX);

    private record Heard(Instant first, Instant last) {
        Heard widened(Heard other) {
            return new Heard(Collections.max(List.of(first, other.first)), Collections.min(List.of(last, other.last)));
        }
    }

    /** A series that has been silent for the lifetime leaves its place to another. */
    SeriesLimit(int limit, Duration lifetime) {
        this.limit = limit;
        this.lifetime = lifetime;
    }

    /** For a spectrum that was written at this time. The action takes a series that turns out to have been rejected. */
    boolean admits(String series, Instant written, Consumer<String> displaced) {
        Heard known = admitted.get(series);
        if (known == null && admitted.size() >= limit && !makeRoom(written, displaced)) {
            return false;
        }
        Heard heard = new Heard(known == null ? written : known.first, written);
        admitted.put(series, heard);
        bounds = bounds.widened(heard);
        return true;
    }

    private boolean makeRoom(Instant written, Consumer<String> displaced) {
        Instant oldest = written.minus(lifetime);
        if (!bounds.first.isAfter(written) && !bounds.last.isBefore(oldest)) {
            return false;
        }
        admitted.values().removeIf(heard -> heard.last.isBefore(oldest));
        if (admitted.size() >= limit) {
            admitted.entrySet().stream()
                    .max(Comparator.comparing(one -> one.getValue().first))
                    .filter(latest -> latest.getValue().first.isAfter(written))
                    .map(Map.Entry::getKey)
                    .ifPresent(latest -> {
                        admitted.remove(latest);
                        displaced.accept(latest);
                    });
        }
        bounds = admitted.values().stream().reduce(new Heard(Instant.MIN, Instant.MAX), Heard::widened);
        return admitted.size() < limit;
    }
}
