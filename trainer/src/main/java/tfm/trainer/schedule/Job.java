package tfm.trainer.schedule;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A refit of one task.
 *
 * @param request null for a scheduled one
 * @param cause for the log
 */
public record Job(
        StreamTask streamTask, Kind kind, RefitRequests.@Nullable Pending request, Duration budget, String cause) {
    /** One of each can run at a time. */
    public enum Kind {
        /** Of a forecaster's linear parts alone, which takes seconds. */
        LINEAR,
        WHOLE
    }

    public boolean isLinear() {
        return kind == Kind.LINEAR;
    }
}
