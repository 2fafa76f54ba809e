package tfm.catalog.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tfm.avro.FitAttempt;
import tfm.avro.ModelEntry;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogSnapshot;
import tfm.catalog.CatalogStream;
import tfm.catalog.Incarnation;
import tfm.catalog.StreamState;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;

/**
 * A stream with the state of each task, as the commands and HTTP show it.
 *
 * @param problem why it cannot be loaded, if it cannot
 */
public record StreamStatus(
        String name,
        int elements,
        int modes,
        @Nullable String period,
        List<TaskStatus> tasks,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String problem) {
    /** The model that serves, the pin, the fit that is running, and the last one. */
    public record TaskStatus(
            String task,
            @Nullable String model,
            @Nullable String pinned,
            @Nullable String fittingSince,
            @Nullable Long budgetMillis,
            @Nullable RefitSummary lastRefit) {}

    /** All streams by name, also those that cannot be loaded. No large one is loaded for this. */
    public static List<StreamStatus> list(Catalog catalog) {
        return catalog.snapshot().entries().stream()
                .sorted(Comparator.comparing(StreamEntry::getStream))
                .map(entry -> of(catalog, entry))
                .toList();
    }

    public static StreamStatus of(Catalog catalog, CatalogStream stream) {
        return of(
                catalog.snapshot(),
                stream,
                stream.definition(),
                stream.signalStream().domain().size(),
                task -> catalog.serving(stream, task).map(Model::id));
    }

    private static StreamStatus of(Catalog catalog, StreamEntry entry) {
        StreamState state = catalog.stateIfCheap(entry).orElse(null);
        if (state instanceof StreamState.Damaged damaged) {
            return new StreamStatus(entry.getStream(), entry.getElements().size(), 0, null, List.of(), damaged.cause());
        }
        CatalogSnapshot entries = catalog.snapshot();
        return state instanceof StreamState.Ready ready
                ? of(catalog, ready.stream())
                : of(
                        entries,
                        entry::getIncarnation,
                        StreamDefinition.parse(entry.getDefinition()),
                        entry.getElements().size(),
                        task -> entries.preferred(entry::getIncarnation, task).map(ModelEntry::getId));
    }

    private static StreamStatus of(
            CatalogSnapshot entries,
            Incarnation stream,
            StreamDefinition definition,
            int elements,
            Function<Task, Optional<String>> model) {
        Duration period = definition.period();
        return new StreamStatus(
                definition.name(),
                elements,
                Basis.modeCount(elements, definition.domain().modes()),
                period == null ? null : Durations.format(period),
                definition.tasks().stream()
                        .map(task -> of(entries, stream, task, model.apply(task)))
                        .toList(),
                null);
    }

    private static TaskStatus of(CatalogSnapshot entries, Incarnation stream, Task task, Optional<String> model) {
        Optional<FitAttempt> fit = entries.attempt(stream, task);
        return new TaskStatus(
                task.label(),
                model.orElse(task == Task.FORECAST ? Baseline.ID : null),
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
