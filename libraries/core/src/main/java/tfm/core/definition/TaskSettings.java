package tfm.core.definition;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task's section of a definition. */
interface TaskSettings {
    /** Overrides the stream's flow settings for this task. */
    @Nullable
    FlowSettings flow();

    /** Each task that is switched on, with its own flow settings. */
    static Map<Task, Optional<FlowSettings>> flows(
            @Nullable ForecastSettings forecast, @Nullable GenerateSettings generate, @Nullable MatchSettings match) {
        Map<Task, Optional<FlowSettings>> flows = new EnumMap<>(Task.class);
        for (Task task : Task.values()) {
            TaskSettings section = switch (task) {
                case FORECAST -> forecast;
                case GENERATE -> generate;
                case MATCH -> match;
            };
            if (section != null) {
                flows.put(task, Optional.ofNullable(section.flow()));
            }
        }
        return flows;
    }
}
