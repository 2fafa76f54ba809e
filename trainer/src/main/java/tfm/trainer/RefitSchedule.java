package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import tfm.avro.RefitOutcome;
import tfm.core.definition.RefitSettings;
import tfm.core.stream.SignalStream;
import tfm.learning.Split;

/**
 * When a stream is refitted unasked: as soon as it has enough frames, whenever they have doubled, and otherwise at its
 * interval if any have come. The last outcome is in the catalog, so a restart keeps the schedule.
 */
final class RefitSchedule {
    /** While the baseline serves, a fair model soon is worth more than a good one late. */
    private static final Duration FIRST_BUDGET = Duration.ofSeconds(30);

    /** A backfill doubles the frames many times in a few seconds. A due fit looks this often for its end. */
    private static final Duration LOOK = Duration.ofSeconds(2);

    private static final int MOST_LOOKS = 6;
    private static final double BURST_GROWTH = 1.05;

    private final InstantSource clock;
    private final Map<Window, Look> looks = new WeakHashMap<>();

    private record Look(Instant time, int frames, int count) {}

    RefitSchedule(InstantSource clock) {
        this.clock = clock;
    }

    static Duration budget(RefitSettings settings, boolean modelServes) {
        return modelServes ? settings.budget() : Collections.min(List.of(settings.budget(), FIRST_BUDGET));
    }

    /** Takes the stream's outcomes, newest first. */
    boolean isDue(Window window, List<RefitOutcome> outcomes) {
        if (needsFit(window, outcomes) && hasSettled(window)) {
            looks.remove(window);
            return true;
        }
        return false;
    }

    private boolean needsFit(Window window, List<RefitOutcome> outcomes) {
        SignalStream stream = window.stream().stream();
        RefitSettings settings = stream.definition().refit();
        int shortest = Split.fewestFrames(stream.definition().requireForecast());
        int enough = Math.max(settings.minFrames(), shortest);
        if (window.frames() < enough || window.longestSeries() < shortest) {
            return false;
        }
        String signature = stream.forecastSignature();
        return outcomes.stream()
                .findFirst()
                .filter(last -> last.getSignature().equals(signature) && last.getFrames() >= enough)
                .map(last -> window.frames() >= 2L * last.getFrames()
                        || (window.hasChanged()
                                && !clock.instant()
                                        .isBefore(last.getFinishedAt().plus(settings.every()))))
                .orElse(true);
    }

    private boolean hasSettled(Window window) {
        Instant now = clock.instant();
        Look last = looks.computeIfAbsent(window, first -> new Look(now, window.frames(), 1));
        if (now.isBefore(last.time.plus(LOOK))) {
            return false;
        }
        looks.put(window, new Look(now, window.frames(), last.count + 1));
        return window.frames() <= BURST_GROWTH * last.frames || last.count >= MOST_LOOKS;
    }
}
