package tfm.trainer.schedule;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import tfm.avro.RefitOutcome;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.learning.task.TrainingData;
import tfm.trainer.window.Window;

/**
 * When a task is refitted unasked: as soon as it has enough frames, whenever they have doubled, when its live scores
 * worsen, and otherwise at its interval if any have come. After a failure it waits, twice as long each time.
 */
public final class RefitSchedule {
    /** While no generator or matcher serves, a fair one soon is worth more than a good one late. */
    private static final Duration FIRST_BUDGET = Duration.ofSeconds(30);

    private static final Duration FIRST_RETRY = Duration.ofMinutes(1);

    /** A backfill doubles the frames many times in a few seconds. A due fit looks this often for its end. */
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

    private static final long BACKFILL_GROWTH = 4;
    private static final int MOST_CHECKS = 6;
    private static final double BURST_GROWTH = 1.05;

    private final InstantSource clock;
    private final Map<Window, Map<Task, GrowthCheck>> growthChecks = new WeakHashMap<>();

    private record GrowthCheck(Instant time, int frames, int count) {}

    public RefitSchedule(InstantSource clock) {
        this.clock = clock;
    }

    public static Duration budget(StreamTask streamTask, boolean isFirst) {
        Duration share =
                streamTask.share(streamTask.stream().definition().refit().budget());
        return isFirst && streamTask.task() != Task.FORECAST ? Collections.min(List.of(share, FIRST_BUDGET)) : share;
    }

    /**
     * Whether a forecaster's next fit is of its linear parts alone, which takes seconds. That is so while it has no model, and after a
     * backfill that leaves its last fit far behind.
     */
    public static boolean startsLinear(StreamTask streamTask, FitHistory record, BooleanSupplier hasModel) {
        return streamTask.task() == Task.FORECAST
                && record.last(streamTask.signature())
                        .map(last ->
                                streamTask.frames() >= (last.getLinearOnly() ? 2L : BACKFILL_GROWTH) * last.getFrames())
                        .orElseGet(() -> !hasModel.getAsBoolean());
    }

    /** Why a fit is due, if it is. */
    public Optional<String> due(StreamTask streamTask, FitHistory record) {
        return cause(streamTask, record).filter(cause -> hasSettled(streamTask));
    }

    /** Whether a fit is due, or will be once a backfill has ended. */
    public boolean isComing(StreamTask streamTask, FitHistory record) {
        return cause(streamTask, record).isPresent();
    }

    /** Notes that a fit, asked for or not, has taken the frames that there are. */
    public void started(StreamTask streamTask) {
        growthChecks(streamTask).remove(streamTask.task());
        if (streamTask.task() == Task.FORECAST) {
            streamTask.window().trend().fitStarted();
        }
    }

    private Optional<String> cause(StreamTask streamTask, FitHistory record) {
        StreamDefinition definition = streamTask.stream().definition();
        int shortest = TrainingData.fewestFrames(streamTask.task(), definition);
        int enough = Math.max(definition.refit().minFrames(), shortest);
        RefitOutcome last = record.last(streamTask.signature()).orElse(null);
        if (streamTask.frames() < enough || streamTask.window().longestSeries() < shortest) {
            return Optional.empty();
        } else if (last == null) {
            return Optional.of("it has no fit yet");
        }
        Duration since = Duration.between(last.getFinishedAt(), clock.instant());
        if (record.failures() > 0) {
            Duration wait = Collections.min(List.of(
                    FIRST_RETRY.multipliedBy(1L << (record.failures() - 1)),
                    definition.refit().every()));
            return Optional.of("the last fit failed").filter(cause -> since.compareTo(wait) >= 0);
        } else if (last.getLinearOnly()) {
            return Optional.of("only its linear parts are fitted");
        } else if (last.getFrames() < enough || streamTask.frames() >= 2L * last.getFrames()) {
            return Optional.of("its frames have doubled");
        } else if (streamTask.task() == Task.FORECAST
                && streamTask.window().trend().hasWorsened(record.judged())) {
            return Optional.of("its live scores have worsened");
        }
        return Optional.of("its interval is over")
                .filter(cause -> streamTask.progress() > last.getProgress()
                        && since.compareTo(definition.refit().every()) >= 0);
    }

    private boolean hasSettled(StreamTask streamTask) {
        Instant now = clock.instant();
        GrowthCheck last =
                growthChecks(streamTask).getOrDefault(streamTask.task(), new GrowthCheck(now, streamTask.frames(), 1));
        boolean checksAgain = !now.isBefore(last.time.plus(CHECK_INTERVAL));
        growthChecks(streamTask)
                .put(streamTask.task(), checksAgain ? new GrowthCheck(now, streamTask.frames(), last.count + 1) : last);
        return checksAgain && (streamTask.frames() <= BURST_GROWTH * last.frames || last.count >= MOST_CHECKS);
    }

    private Map<Task, GrowthCheck> growthChecks(StreamTask streamTask) {
        return growthChecks.computeIfAbsent(streamTask.window(), window -> new EnumMap<>(Task.class));
    }
}
