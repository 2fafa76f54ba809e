package tfm.cli.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.catalog.Reports;
import tfm.cli.terminal.Terminal;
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
            ArrayNode json =
                    new Reports(connection.catalog(), connection.catalog().require(name)).models();
            List<List<String>> rows = new ArrayList<>(List.of(
                    List.of("MODEL", "TASK", "VERDICT", "TRAINED THROUGH", "SCORES", "AGAINST", "SWITCHED OFF")));
            for (JsonNode model : json) {
                rows.add(List.of(
                        model.path("id").asText(),
                        model.path("task").asText(),
                        (model.path("active").asBoolean()
                                        ? "serving"
                                        : model.path("verdict").asText())
                                + (model.path("pinned").asBoolean() ? ", pinned" : ""),
                        model.path("trainedThrough").asText(),
                        scores(model.path("scores")),
                        model.path("rival").asText() + " " + scores(model.path("rivalScores")),
                        model.path("switchedOff")
                                .valueStream()
                                .map(JsonNode::asText)
                                .collect(Collectors.joining(", "))));
            }
            terminal.result(
                    json, json.isEmpty() ? "No model of " + name + " has been fitted yet." : Terminal.table(rows));
        }
    }

    private static String scores(JsonNode scores) {
        return Verdict.text(scores.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, score -> score.getValue().asDouble(), (one, other) -> one, TreeMap::new)));
    }
}
