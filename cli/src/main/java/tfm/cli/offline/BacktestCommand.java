package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.files.OutputFile;
import tfm.cli.report.Report;
import tfm.cli.report.ScoreTables;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;
import tfm.core.score.Scores;

@Command(
        name = "backtest",
        description = "Score a model's forecasts of past frames, beside the trivial forecasts.",
        footer = "  tfm backtest model.safetensors --frames speed.csv --origins 1612:2005 --report report.html")
public final class BacktestCommand implements Callable<Integer> {
    @Mixin
    private ForecastInput input;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with fan charts and calibration.")
    private @Nullable Path report;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (report != null && !report.toString().toLowerCase(Locale.ROOT).matches(".*\\.html?")) {
            throw new InputException(report + ": the name of a report ends in .html");
        }
        ForecastInput.Job job = input.read(terminal, true);
        Model model = job.model();
        List<Origin> origins = job.origins().stream()
                .sorted(Comparator.comparingLong(Origin::slot))
                .distinct()
                .toList();
        long seen = origins.stream()
                .filter(origin -> !origin.time(0).isAfter(model.trainedThrough()))
                .count();
        if (seen > 0) {
            terminal.note(
                    "%d origins are no newer than the model's frames, which end at %s; if it was fitted on this series, its scores are too good"
                            .formatted(seen, model.trainedThrough()));
        }
        try (OutputFile page = report == null ? null : new OutputFile(report)) {
            Backtest backtest;
            try (ProgressDisplay progress = terminal.progress("backtest")) {
                backtest = Backtest.run(model.stream(), model.forecaster(), origins, job::seed, progress);
            }
            if (page != null) {
                new Report(model, job.file(), origins, job::seed, backtest).write(page.stream());
                page.commit();
                terminal.say("Wrote " + report);
            }
            terminal.result(json(backtest).put("model", model.id()).put("origins", origins.size()), text(backtest));
        }
        return 0;
    }

    private static ObjectNode json(Backtest backtest) {
        ObjectNode json = json(backtest.model());
        backtest.baselines()
                .forEach((name, card) -> json.withObjectProperty("baselines").set(name, json(card)));
        Collection<Anomaly> anomalies = backtest.diagnosis().anomalies().values();
        if (!anomalies.isEmpty()) {
            json.putObject("anomalies")
                    .put("frames", anomalies.size())
                    .put("alarms", backtest.diagnosis().alarms());
        }
        return json;
    }

    private static ObjectNode json(Backtest.Card card) {
        ObjectNode json = put(Terminal.object(), card.all());
        card.steps()
                .forEach((step, scores) ->
                        put(json.withArrayProperty("steps").addObject().put("step", step), scores));
        return json;
    }

    private static ObjectNode put(ObjectNode json, Scores scores) {
        return json.put("mae", scores.mae())
                .put("rmse", scores.rmse())
                .put("crps", scores.crps())
                .put("coverage", scores.coverage())
                .put("jointGain", scores.jointGain());
    }

    private static String text(Backtest backtest) {
        int frames = backtest.diagnosis().anomalies().size();
        return Terminal.table(ScoreTables.byStep(backtest)) + "\n\n"
                + Terminal.table(ScoreTables.byForecaster(backtest))
                + (frames == 0
                        ? ""
                        : "\n\n%d of %d frames have an anomaly score of %s or more"
                                .formatted(backtest.diagnosis().alarms(), frames, Anomaly.ALARM));
    }
}
