package tfm.catalog.report;

import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import tfm.avro.RefitOutcome;

/** How a task's refit ended, as the commands and HTTP show it. */
public record RefitSummary(
        String task, String verdict, @Nullable String model, int frames, String finishedAt, String message) {
    public static RefitSummary of(RefitOutcome outcome) {
        return new RefitSummary(
                outcome.getTask(),
                outcome.getVerdict().name(),
                outcome.getModel(),
                outcome.getFrames(),
                outcome.getFinishedAt().truncatedTo(ChronoUnit.SECONDS).toString(),
                outcome.getMessage());
    }
}
