package tfm.cli.kafka;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.avro.ModelEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.cli.terminal.Terminal;
import tfm.core.forecast.Baseline;
import tfm.core.model.Model;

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
            String active = catalog.serving(stream).map(Model::id).orElse(Baseline.ID);
            ArrayNode json = Terminal.array();
            List<List<String>> rows = new ArrayList<>(List.of(
                    List.of("MODEL", "VERDICT", "TRAINED THROUGH", "MAE", "CRPS", "COVERAGE", "AGAINST", "ITS CRPS")));
            for (ModelEntry model : catalog.models(stream)) {
                String verdict = model.getAccepted() ? "accepted" : "rejected";
                json.addObject()
                        .put("id", model.getId())
                        .put("task", model.getTask())
                        .put("active", model.getId().equals(active))
                        .put("pinned", false)
                        .put("trainedThrough", model.getTrainedThrough().toString())
                        .putPOJO("scores", model.getScores())
                        .put("verdict", verdict)
                        .put("rival", model.getRival())
                        .putPOJO("rivalScores", model.getRivalScores())
                        .put("createdAt", model.getCreatedAt().toString());
                rows.add(List.of(
                        model.getId(),
                        model.getId().equals(active) ? "serving" : verdict,
                        model.getTrainedThrough().toString(),
                        score(model.getScores(), "mae"),
                        score(model.getScores(), "crps"),
                        score(model.getScores(), "coverage"),
                        model.getRival(),
                        score(model.getRivalScores(), "crps")));
            }
            terminal.result(
                    json, json.isEmpty() ? "No model of " + name + " has been fitted yet." : Terminal.table(rows));
        }
    }

    private static String score(Map<String, Double> scores, String key) {
        return String.format(Locale.ROOT, "%.4g", scores.get(key));
    }
}
