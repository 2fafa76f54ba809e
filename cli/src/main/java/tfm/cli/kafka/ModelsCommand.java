package tfm.cli.kafka;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.avro.ModelEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.learning.Verdict;

@Command(
        name = "models",
        description = "List a stream's recent models and the verdicts on them, newest first.",
        footer = "  tfm models demo")
public final class ModelsCommand implements Runnable {
    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        try (Connection connection = kafka.connect()) {
            Catalog catalog = connection.catalog();
            CatalogStream stream = catalog.require(name);
            Set<String> active = stream.definition().tasks().stream()
                    .flatMap(task -> catalog.serving(stream, task).stream())
                    .map(Model::id)
                    .collect(Collectors.toSet());
            ArrayNode json = Terminal.array();
            List<List<String>> rows = new ArrayList<>(
                    List.of(List.of("MODEL", "TASK", "VERDICT", "TRAINED THROUGH", "SCORES", "AGAINST")));
            for (ModelEntry model : catalog.models(stream)) {
                boolean pinned =
                        catalog.pinned(stream, Task.of(model.getTask())).equals(Optional.of(model.getId()));
                String verdict = model.getAccepted() ? "accepted" : "rejected";
                json.addObject()
                        .put("id", model.getId())
                        .put("task", model.getTask())
                        .put("active", active.contains(model.getId()))
                        .put("pinned", pinned)
                        .put("trainedThrough", model.getTrainedThrough().toString())
                        .putPOJO("scores", model.getScores())
                        .put("verdict", verdict)
                        .put("rival", model.getRival())
                        .putPOJO("rivalScores", model.getRivalScores())
                        .put("createdAt", model.getCreatedAt().toString());
                rows.add(List.of(
                        model.getId(),
                        model.getTask(),
                        (active.contains(model.getId()) ? "serving" : verdict) + (pinned ? ", pinned" : ""),
                        model.getTrainedThrough().toString(),
                        scores(model.getScores()),
                        model.getRival() + " " + scores(model.getRivalScores())));
            }
            terminal.result(
                    json, json.isEmpty() ? "No model of " + name + " has been fitted yet." : Terminal.table(rows));
        }
    }

    private static String scores(Map<String, Double> scores) {
        return Verdict.text(new TreeMap<>(scores));
    }
}
