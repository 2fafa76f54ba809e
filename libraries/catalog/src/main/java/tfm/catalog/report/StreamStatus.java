package tfm.catalog.report;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.avro.FitAttempt;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogSnapshot;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Durations;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.model.Model;

/** A stream with the state of each task, as the commands and HTTP show it. */
public record StreamStatus(
        String name, int elements, int modes, @Nullable String period, List<TaskStatus> tasks) {
    /** The model that serves, the pin, the fit that is running, and the last one. */
    public record TaskStatus(
            String task,
            @Nullable String model,
            @Nullable String pinned,
            @Nullable String fittingSince,
            @Nullable Long budgetMillis,
            @Nullable RefitSummary lastRefit) {}

    public static StreamStatus of(Catalog catalog, CatalogStream stream) {
        Duration period = stream.definition().period();
        return new StreamStatus(
                stream.name(),
                stream.signalStream().domain().size(),
                stream.signalStream().basis().modes(),
                period == null ? null : Durations.format(period),
                stream.definition().tasks().stream()
                        .map(task -> of(catalog, stream, task))
                        .toList());
    }

    private static TaskStatus of(Catalog catalog, CatalogStream stream, Task task) {
        CatalogSnapshot entries = catalog.snapshot();
        Optional<FitAttempt> fit = entries.attempt(stream, task);
        return new TaskStatus(
                task.label(),
                catalog.serving(stream, task).map(Model::id).orElse(task == Task.FORECAST ? Baseline.ID : null),
                entries.pinned(stream, task).orElse(null),
                fit.map(one -> one.getStartedAt()
                                .truncatedTo(ChronoUnit.SECONDS)
                                .toString())
                        .orElse(null),
                fit.map(FitAttempt::getBudgetMillis).orElse(null),
                entries.outcomes(stream, task).stream()
                        .findFirst()
                        .map(RefitSummary::of)
                        .orElse(null));
    }
}
