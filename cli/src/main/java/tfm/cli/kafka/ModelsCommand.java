package tfm.cli.kafka;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.catalog.report.ModelSummary;
import tfm.cli.terminal.Terminal;
import tfm.learning.gate.Verdict;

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
            List<ModelSummary> models =
                    ModelSummary.list(connection.catalog(), connection.catalog().require(name));
            List<List<String>> rows = new ArrayList<>(List.of(
                    List.of("MODEL", "TASK", "VERDICT", "TRAINED THROUGH", "SCORES", "AGAINST", "SWITCHED OFF")));
            for (ModelSummary model : models) {
                rows.add(List.of(
                        model.id(),
                        model.task(),
                        (model.active() ? "serving" : model.verdict()) + (model.pinned() ? ", pinned" : ""),
                        model.trainedThrough(),
                        Verdict.text(model.scores()),
                        model.rival() + " " + Verdict.text(model.rivalScores()),
                        String.join(", ", model.switchedOff())));
            }
            terminal.result(
                    models, models.isEmpty() ? "No model of " + name + " has been fitted yet." : Terminal.table(rows));
        }
    }
}
