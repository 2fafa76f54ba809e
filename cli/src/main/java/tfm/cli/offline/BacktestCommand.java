package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.report.Report;
import tfm.cli.report.ScoreTables;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;
import tfm.core.score.Diagnosis;
import tfm.io.file.OutputFile;

@Command(
        name = "backtest",
        description = "Score a model's forecasts of past frames, beside simpler forecasts.",
        footer = "  tfm backtest model.safetensors --frames speed.csv --origins 1612:2005 --report report.html")
public final class BacktestCommand implements Callable<Integer> {
    @Mixin
    private ForecastInput input;

    @Option(
            names = "--frames",
            required = true,
            arity = "1..*",
            paramLabel = "F",
            description = "The frames, as a table or an array. Each file is one series.")
    private List<Path> frames;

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
        ForecastInput.Job job = input.read(frames, terminal, true);
        Model model = job.model();
        List<Origin> origins =
                job.series().stream().flatMap(one -> ascending(one).stream()).toList();
        Optional<String> warning = warning(job);
        warning.ifPresent(terminal::note);
        try (OutputFile page = report == null ? null : new OutputFile(report)) {
            Backtest backtest;
            try (ProgressDisplay progress = terminal.progress("backtest")) {
                backtest = Backtest.run(job.stream(), model.forecaster(), origins, job::seed, progress);
            }
            List<Map.Entry<Path, Backtest.Card>> series = job.series().stream()
                    .flatMap(one -> Stream.ofNullable(
                                    backtest.series().get(one.origins().get(0).history()))
                            .map(card -> Map.entry(one.file(), card)))
                    .toList();
            if (page != null) {
                new Report(model, series, origins, job::seed, backtest, warning).write(page.stream());
                page.commit();
                terminal.say("Wrote " + report);
            }
            List<Part> off = model.forecaster().switchedOff();
            terminal.result(BacktestResult.of(model, origins.size(), backtest, series), text(backtest, off, series));
        }
        return 0;
    }

    private static List<Origin> ascending(ForecastInput.Series series) {
        return series.origins().stream()
                .sorted(Comparator.comparingLong(Origin::slot))
                .distinct()
                .toList();
    }

    private static Optional<String> warning(ForecastInput.Job job) {
        Instant end = job.model().trainedThrough();
        long seen = job.series().stream()
                .filter(ForecastInput.Series::known)
                .flatMap(one -> ascending(one).stream())
                .filter(origin -> !origin.time(0).isAfter(end))
                .count();
        return seen == 0
                ? Optional.empty()
                : Optional.of(
                        "%d origins are no newer than the model's frames, which end at %s; if it was fitted on this series, its scores are too good"
                                .formatted(seen, end));
    }

    private static String text(Backtest backtest, List<Part> off, List<Map.Entry<Path, Backtest.Card>> series) {
        List<String> blocks = Stream.of(
                        ScoreTables.byStep(backtest),
                        ScoreTables.bySeries(series),
                        ScoreTables.byPart(backtest, off),
                        ScoreTables.byTrait(backtest),
                        ScoreTables.byForecaster(backtest),
                        ScoreTables.byQuestion(backtest))
                .filter(rows -> !rows.isEmpty())
                .map(Terminal::table)
                .collect(Collectors.toCollection(ArrayList::new));
        Diagnosis diagnosis = backtest.diagnosis();
        if (diagnosis.scoredFrames() > 0) {
            blocks.add("%d of %d frames have an anomaly score of %s or more"
                    .formatted(diagnosis.alarms(), diagnosis.scoredFrames(), Anomaly.ALARM));
        }
        return String.join("\n\n", blocks);
    }
}
