package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.terminal.DeviceOption;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.distance.Comparison;
import tfm.experiments.Effort;
import tfm.experiments.Experiment;
import tfm.experiments.ExperimentResult;
import tfm.experiments.ExperimentRunner;
import tfm.experiments.Problem;
import tfm.experiments.Problems;
import tfm.learning.Learner;

@Command(
        name = "reproduce",
        description = "Run the paper's experiments, and print our figures beside its own.",
        footer = "  tfm reproduce torus --quick")
public final class ReproduceCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..*",
            paramLabel = "EXPERIMENT",
            description = "brain, torus, earthquakes, traffic, ocean, single-cell or images. Default: all.")
    private List<String> names = List.of();

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:TFM_DATA}",
            description = "The data sets (TFM_DATA). The torus needs none.")
    private @Nullable Path data;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            defaultValue = "reproduction",
            description = "For the pictures. Default: reproduction.")
    private Path out;

    @Option(names = "--no-ablations", description = "Leave out the rows that vary coordinates, prior and kappa.")
    private boolean mainOnly;

    @Option(names = "--quick", description = "Short fits and two draws, so that everything takes under 15 minutes.")
    private boolean quick;

    @Option(
            names = "--budget",
            paramLabel = "DURATION",
            description = "For each fit. Default: 3m; 5s with --quick. Images take three times that.")
    private @Nullable Duration budget;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "How many draws each score is the mean of. Default: 16; 2 with --quick.")
    private @Nullable Integer draws;

    @Option(names = "--seed", paramLabel = "S", description = "Of the fits. Default: 0.")
    private long seed;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Fit each row with so many seeds, and print the deviation of its W1. Default: 1.")
    private int seeds = 1;

    @Mixin
    private DeviceOption device;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {

        List<Experiment> experiments = chosen();
        Effort effort = new Effort(quick, budget, Objects.requireNonNullElse(draws, quick ? 2 : 16), seed, seeds);
        List<ExperimentResult> results = new ArrayList<>();
        try {
            Files.createDirectories(out);
        } catch (IOException e) {
            throw new InputException(out + ": cannot be used as the folder of the pictures: " + e, e);
        }
        ExperimentRunner runner =
                new ExperimentRunner(Learner.on(device.choice()), effort, !mainOnly, out, terminal::note);
        for (Experiment experiment : experiments) {
            ExperimentResult result = run(runner, experiment);
            results.add(result);
            if (!terminal.json()) {
                terminal.result(result, text(result));
            }
        }
        if (terminal.json()) {
            terminal.result(new Result(effort.draws(), results), "");
        }
        return 0;
    }

    private List<Experiment> chosen() {
        List<Experiment> experiments = names.isEmpty()
                ? List.of(Experiment.values())
                : names.stream().map(Experiment::of).distinct().toList();
        if (experiments.stream().anyMatch(experiment -> experiment != Experiment.TORUS)
                && (data == null || !Files.isDirectory(data))) {
            throw new InputException((data == null ? "--data is not given" : data + " is not a folder")
                    + ", and only 'tfm reproduce torus' needs no data");
        }
        return experiments;
    }

    private ExperimentResult run(ExperimentRunner runner, Experiment experiment) throws IOException {
        Problem problem = experiment.load(new Problems(Objects.requireNonNullElse(data, out), terminal::stream));
        try (ProgressDisplay display = terminal.progress(experiment.label())) {
            return runner.run(experiment, problem, display);
        }
    }

    private static String text(ExperimentResult result) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("METHOD", "W1", "PAPER", "W2", "ENERGY", "SPREAD")));
        result.rows().forEach(row -> rows.add(row(row.method(), row.paper(), row.scores(), row.deviation())));
        rows.add(row(result.gaussian().method(), null, result.gaussian().scores(), null));
        Optional.ofNullable(result.tsbm())
                .ifPresent(w1 -> rows.add(List.of("TSBM (published)", "-", w1.toString(), "-", "-", "-")));
        Optional.ofNullable(result.floor())
                .ifPresent(floor -> rows.add(row(floor.method(), null, floor.scores(), null)));
        return "%s (%s). %s%n%s%n%s%n"
                .formatted(
                        result.name(),
                        result.task(),
                        result.remark(),
                        Terminal.table(rows),
                        Stream.of(result.picture(), result.pathPicture())
                                .filter(Objects::nonNull)
                                .map(file -> "Picture: " + file + "\n")
                                .collect(Collectors.joining()));
    }

    private static List<String> row(
            String method, @Nullable Double paper, @Nullable Comparison scores, @Nullable Comparison deviation) {
        String published = Objects.toString(paper, "-");
        return scores == null
                ? List.of(method, "diverged", published, "-", "-", "-")
                : List.of(
                        method,
                        number(scores.w1()) + (deviation == null ? "" : " +/- " + number(deviation.w1())),
                        published,
                        number(scores.w2()),
                        number(scores.energy()),
                        number(scores.spread()));
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, Math.abs(value) < 1 ? "%.3f" : "%.2f", value);
    }

    record Result(int draws, List<ExperimentResult> experiments) {}
}
