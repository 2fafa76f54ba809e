package tfm.trainer.schedule;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.trainer.window.Window;

/**
 * One task of a stream, with the frames that it learns from.
 *
 * @param target the frames that a match carries to; null for the other tasks, and while that stream is not defined
 * @param signature what the catalog asks of a model that is to serve this task
 */
public record StreamTask(Task task, Window window, @Nullable Window target, String signature) {
    /** Forecasts gain most from more time. */
    private static final int FORECAST_SHARES = 3;

    public CatalogStream stream() {
        return window.stream();
    }

    /** Those that it learns from. */
    public List<CatalogStream> streams() {
        return target == null ? List.of(stream()) : List.of(stream(), target.stream());
    }

    /** Of a match, those of its smaller side, and none while the two sides have different elements. */
    public int frames() {
        if (task != Task.MATCH) {
            return window.frames();
        }
        return target != null
                        && stream()
                                .signalStream()
                                .layout()
                                .hasSameElements(target.stream().signalStream().layout())
                ? Math.min(window.frames(), target.frames())
                : 0;
    }

    /** Grows with each frame that comes, also once the windows are full. */
    public long progress() {
        return window.progress() + (target == null ? 0 : target.progress());
    }

    /** This task's part of a budget for all of the stream's tasks. */
    public Duration share(Duration budget) {
        int all = stream().definition().tasks().stream()
                .mapToInt(StreamTask::shares)
                .sum();
        return Duration.ofMillis(Math.max(1, budget.toMillis() * shares(task) / all));
    }

    private static int shares(Task task) {
        return task == Task.FORECAST ? FORECAST_SHARES : 1;
    }
}
