package tfm.cli.kafka;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.refit.Refits;
import tfm.catalog.report.RefitSummary;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Durations;
import tfm.core.definition.Task;

@Command(
        name = "refit",
        description = "Have the trainer refit a stream now, on all that was sent before.",
        footer = "  tfm refit demo --wait --budget 1m")
public final class RefitCommand implements Callable<Integer> {
    private static final Duration LOOK = Duration.ofMillis(500);
    private static final Duration WITHOUT_TRAINER = Duration.ofMinutes(1);

    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Option(names = "--wait", description = "Return with the verdict. Frames sent after that meet the new model.")
    private boolean waits;

    @Option(
            names = "--budget",
            paramLabel = "DURATION",
            description = "The most time to take, which the tasks share. Default: the definition's refit.budget.")
    private @Nullable Duration budget;

    @Option(
            names = "--task",
            paramLabel = "forecast|generate|match",
            description = "Refit only this task. Default: all.")
    private @Nullable Task only;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws InterruptedException {
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            String id = Refits.request(connection.cluster(), stream, only, budget);
            if (!waits) {
                terminal.result(
                        new Queued(name, id), "Asked for a refit of " + name + ". 'tfm status' shows how it ends.");
                return 0;
            }
            report(outcomes(connection, stream, id));
        }
        return 0;
    }

    /** In JSON, the first task's outcome also stands at the top. */
    private void report(List<RefitOutcome> outcomes) {
        String text = outcomes.stream()
                .map(outcome -> "%s: %s %s: %s"
                        .formatted(
                                outcome.getTask(),
                                outcome.getModel() == null ? "refit" : "model " + outcome.getModel(),
                                outcome.getVerdict(),
                                outcome.getMessage()))
                .collect(Collectors.joining("\n"));
        if (outcomes.stream().anyMatch(outcome -> outcome.getVerdict() == RefitVerdict.failed)) {
            throw new CommandFailure("a refit failed, and its serving model stays: " + text.replace("\n", "; "));
        }
        List<RefitSummary> tasks = outcomes.stream().map(RefitSummary::of).toList();
        terminal.result(new Finished(tasks.get(0), name, tasks), text);
    }

    private List<RefitOutcome> outcomes(Connection connection, CatalogStream stream, String id)
            throws InterruptedException {
        Duration expected =
                Objects.requireNonNullElse(budget, stream.definition().refit().budget());
        Instant began = Instant.now();
        Instant trainerSeen = began;
        try (ProgressDisplay progress = terminal.progress("refit")) {
            while (true) {
                Catalog catalog = connection.catalog();
                catalog.catchUp();
                List<Task> tasks =
                        catalog.stream(name).filter(now -> now.incarnation().equals(stream.incarnation())).stream()
                                .flatMap(now -> now.definition().tasks().stream())
                                .filter(task -> only == null
                                        ? stream.definition().tasks().contains(task)
                                        : task == only)
                                .toList();
                if (tasks.isEmpty()) {
                    throw new CommandFailure(name + " or its task was deleted or replaced during the refit");
                }
                List<RefitOutcome> outcomes = tasks.stream()
                        .flatMap(task -> catalog.snapshot().outcome(stream, task, id).stream())
                        .toList();
                if (outcomes.size() == tasks.size()) {
                    return outcomes;
                }
                boolean trainer =
                        connection.cluster().members(connection.settings().trainerGroup()) > 0;
                trainerSeen = trainer ? Instant.now() : trainerSeen;
                if (Instant.now().isAfter(trainerSeen.plus(WITHOUT_TRAINER))) {
                    throw new CommandFailure(
                            "no trainer is running; the request stays queued until 'tfm trainer' starts one");
                }
                double share = (double) Duration.between(began, Instant.now()).toMillis() / expected.toMillis();
                progress.report(
                        Math.min(0.99, share),
                        trainer ? "budget " + Durations.format(expected) : "waiting for a trainer");
                Thread.sleep(LOOK.toMillis());
            }
        }
    }

    record Queued(String stream, String request) {}

    record Finished(@JsonUnwrapped RefitSummary first, String stream, List<RefitSummary> tasks) {}
}
