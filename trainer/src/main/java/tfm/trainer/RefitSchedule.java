package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import tfm.avro.RefitOutcome;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.learning.Split;

/**
 * When a task is refitted unasked: as soon as it has enough frames, whenever they have doubled, and otherwise at its
 * interval if any have come. The last outcome is in the catalog, so a restart keeps the schedule.
 */
final class RefitSchedule {
    /** While no model serves, a fair one soon is worth more than a good one late. */
    private static final Duration FIRST_BUDGET = Duration.ofSeconds(30);

    /** A backfill doubles the frames many times in a few seconds. A due fit looks this often for its end. */
    private static final Duration LOOK = Duration.ofSeconds(2);

    private static final int MOST_LOOKS = 6;
    private static final double BURST_GROWTH = 1.05;

    private final InstantSource clock;
    private final Map<Window, Map<Task, State>> states = new WeakHashMap<>();

    private record Look(Instant time, int frames, int count) {}

    private static final class State {
        private long arrivalsAtLastFit;
        private @Nullable Look look;
    }

    RefitSchedule(InstantSource clock) {
        this.clock = clock;
    }

    static Duration budget(Assignment assignment, boolean modelServes) {
        Duration share =
                assignment.share(assignment.stream().definition().refit().budget());
        return modelServes ? share : Collections.min(List.of(share, FIRST_BUDGET));
    }

    /** Takes the task's last outcome. */
    boolean isDue(Assignment assignment, @Nullable RefitOutcome last) {
        return needsFit(assignment, last) && hasSettled(assignment);
    }

    /** Notes that a fit, asked for or not, has taken the frames that there are. */
    void started(Assignment assignment) {
        State state = state(assignment);
        state.arrivalsAtLastFit = assignment.arrivals();
        state.look = null;
    }

    private boolean needsFit(Assignment assignment, @Nullable RefitOutcome last) {
        StreamDefinition definition = assignment.stream().definition();
        int shortest = assignment.task() == Task.FORECAST ? Split.fewestFrames(definition.requireForecast()) : 1;
        int enough = Math.max(definition.refit().minFrames(), shortest);
        if (assignment.frames() < enough || assignment.window().longestSeries() < shortest) {
            return false;
        }
        return last == null
                || !last.getSignature().equals(assignment.signature())
                || last.getFrames() < enough
                || assignment.frames() >= 2L * last.getFrames()
                || (assignment.arrivals() != state(assignment).arrivalsAtLastFit
                        && !clock.instant()
                                .isBefore(last.getFinishedAt()
                                        .plus(definition.refit().every())));
    }

    private boolean hasSettled(Assignment assignment) {
        Instant now = clock.instant();
        State state = state(assignment);
        Look last = Objects.requireNonNullElse(state.look, new Look(now, assignment.frames(), 1));
        boolean looksAgain = !now.isBefore(last.time.plus(LOOK));
        state.look = looksAgain ? new Look(now, assignment.frames(), last.count + 1) : last;
        return looksAgain && (assignment.frames() <= BURST_GROWTH * last.frames || last.count >= MOST_LOOKS);
    }

    private State state(Assignment assignment) {
        return states.computeIfAbsent(assignment.window(), window -> new EnumMap<>(Task.class))
                .computeIfAbsent(assignment.task(), task -> new State());
    }
}
