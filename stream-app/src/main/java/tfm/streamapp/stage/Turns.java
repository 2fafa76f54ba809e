package tfm.streamapp.stage;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Shares one stream thread between the stored work of all its tasks, such as sampling, and everything else. Streams can run every task's punctuation
 * after every record, so turns that each task took for itself would add up and starve the frames.
 */
public final class Turns {
    /** A frame passes two transactions within this time. */
    private static final Duration LONGEST_LULL = Duration.ofMillis(300);

    /** The commit of a short turn can take as long as the turn, and would leave the records nothing. */
    private static final Duration SHORTEST_BUSY_PAUSE = Duration.ofSeconds(1);
    /** A task that has not asked for this long since the pause ended is suspended, and loses its place. */
    private static final Duration ABSENT = Duration.ofSeconds(1);

    /** When each waiting task last asked, in the order of their turns. */
    private final Map<Object, Instant> waiting = new LinkedHashMap<>();

    private Instant pausedUntil = Instant.EPOCH;
    private Instant pausedAtMostUntil = Instant.EPOCH;
    private Duration lull = Duration.ZERO;

    /** Whether it is this task's turn. If not, it keeps its place in the line. */
    boolean take(Object task, Instant now) {
        waiting.put(task, now);
        if (now.isBefore(pausedUntil)) {
            return false;
        }
        waiting.values()
                .removeIf(asked ->
                        now.isAfter(Collections.max(List.of(asked, pausedUntil)).plus(ABSENT)));
        return waiting.keySet().iterator().next().equals(task);
    }

    /** Ends a turn. The thread then gets at least as much time for records, polls and commits, unless there is a lull in the records. */
    void end(Object task, Instant began, Duration took) {
        leave(task);
        lull = Collections.min(List.of(LONGEST_LULL, took.dividedBy(4)));
        pausedUntil = began.plus(took).plus(lull);
        pausedAtMostUntil = began.plus(took).plus(Collections.max(List.of(took, SHORTEST_BUSY_PAUSE)));
    }

    /** Notes that the thread has records to handle. */
    void busy(Instant now) {
        pausedUntil =
                Collections.max(List.of(pausedUntil, Collections.min(List.of(now.plus(lull), pausedAtMostUntil))));
    }

    void leave(Object task) {
        waiting.remove(task);
    }
}
