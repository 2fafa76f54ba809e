package tfm.core.definition;

import org.jspecify.annotations.Nullable;

/** A task's section of a definition. */
interface TaskSettings {
    /** Overrides the stream's flow settings for this task. */
    @Nullable
    FlowSettings flow();
}
