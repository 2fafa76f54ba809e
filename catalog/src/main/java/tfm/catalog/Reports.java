package tfm.catalog;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.TreeMap;
import tfm.avro.FitAttempt;
import tfm.avro.ModelEntry;
import tfm.avro.RefitOutcome;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.model.Model;

/** A stream and its models as JSON, the same for the commands and for HTTP. */
public record Reports(Catalog catalog, CatalogStream stream) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    public static ObjectNode outcome(RefitOutcome outcome) {
        return NODES.objectNode()
                .put("task", outcome.getTask())
                .put("verdict", outcome.getVerdict().name())
                .put("model", outcome.getModel())
                .put("frames", outcome.getFrames())
                .put("finishedAt", seconds(outcome.getFinishedAt()))
                .put("message", outcome.getMessage());
    }

    /** With each task's model, pin, and running and last refit. */
    public ObjectNode status() {
        StreamDefinition definition = stream.definition();
        ObjectNode json = NODES.objectNode()
                .put("name", stream.name())
                .put("elements", stream.stream().domain().size())
                .put("modes", stream.stream().basis().modes())
                .put("period", definition.period() == null ? null : Durations.format(definition.period()));
        ArrayNode tasks = json.putArray("tasks");
        for (Task task : definition.tasks()) {
            Optional<FitAttempt> fit = catalog.snapshot().attempt(stream, task);
            tasks.addObject()
                    .put("task", task.label())
                    .put(
                            "model",
                            catalog.serving(stream, task)
                                    .map(Model::id)
                                    .orElse(task == Task.FORECAST ? Baseline.ID : null))
                    .put("pinned", catalog.snapshot().pinned(stream, task).orElse(null))
                    .put(
                            "fittingSince",
                            fit.map(one -> seconds(one.getStartedAt())).orElse(null))
                    .put("budgetMillis", fit.map(FitAttempt::getBudgetMillis).orElse(null))
                    .set(
                            "lastRefit",
                            catalog.snapshot().outcomes(stream, task).stream()
                                    .findFirst()
                                    .map(Reports::outcome)
                                    .orElse(null));
        }
        return json;
    }

    /** Newest first. */
    public ArrayNode models() {
        ArrayNode json = NODES.arrayNode();
        for (ModelEntry model : catalog.snapshot().models(stream)) {
            Task task = Task.of(model.getTask());
            ObjectNode one = json.addObject()
                    .put("id", model.getId())
                    .put("task", model.getTask())
                    .put("active", catalog.serving(stream, task).map(Model::id).equals(Optional.of(model.getId())))
                    .put("pinned", catalog.snapshot().pinned(stream, task).equals(Optional.of(model.getId())))
                    .put("trainedThrough", model.getTrainedThrough().toString())
                    .put("verdict", model.getAccepted() ? "accepted" : "rejected")
                    .put("rival", model.getRival())
                    .put("createdAt", model.getCreatedAt().toString());
            model.getSwitchedOff().forEach(one.putArray("switchedOff")::add);
            new TreeMap<>(model.getScores()).forEach(one.putObject("scores")::put);
            new TreeMap<>(model.getRivalScores()).forEach(one.putObject("rivalScores")::put);
        }
        return json;
    }

    private static String seconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
