package tfm.cli.reproduce;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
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
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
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

    @Mixin
    private Effort effort;

    @Mixin
    private DeviceOption device;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        System.setProperty("java.awt.headless", "true");
        List<Experiment> experiments = chosen();
        ObjectNode json = Terminal.object().put("draws", effort.draws());
        try {
            Files.createDirectories(out);
        } catch (IOException e) {
            throw new InputException(out + ": cannot be used as the folder of the pictures: " + e, e);
        }
        Learner learner = Learner.on(device.choice());
        for (Experiment experiment : experiments) {
            ObjectNode result = run(learner, experiment);
            json.withArray("experiments").add(result);
            if (!terminal.json()) {
                terminal.result(result, text(result));
            }
        }
        if (terminal.json()) {
            terminal.result(json, "");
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

    private ObjectNode run(Learner learner, Experiment experiment) throws IOException {
        Problem problem = experiment.load(new Problems(Objects.requireNonNullElse(data, out), terminal));
        List<Variant> variants = experiment.variants(problem.task()).stream()
                .filter(variant -> !mainOnly || variant.table() == Variant.Table.MAIN)
                .toList();
        Problem.Test test = problem.tests().apply(0);
        Sheet sheet = new Sheet(problem.painter(), test.truth());
        if (problem.task() == Task.MATCH) {
            sheet.add("source", test.sources());
        }
        sheet.add(problem.task() == Task.MATCH ? "target" : "real", test.truth());
        ObjectNode json = Terminal.object()
                .put("name", experiment.label())
                .put("task", problem.task().label())
                .put("remark", experiment.remark());
        try (ProgressDisplay display = terminal.progress(experiment.label())) {
            for (int i = 0; i < variants.size(); i++) {
                Variant variant = variants.get(i);
                Progress part = display.part((double) i / variants.size(), (i + 1.0) / variants.size());
                Optional<Effort.Result> result = effort.run(
                        learner, problem, variant, (fraction, activity) -> part.report(fraction, variant.name()));
                ObjectNode row = json.withArray("rows")
                        .addObject()
                        .put("table", variant.table().name().toLowerCase(Locale.ROOT))
                        .put("method", variant.name())
                        .put("paper", variant.paper());
                result.ifPresent(one -> put(row, one.scores()));
                result.filter(one -> variant.table() == Variant.Table.MAIN)
                        .ifPresent(one -> sheet.add(variant.name(), one.made()));
            }
        }
        problem.floor().ifPresent(floor -> put(json.putObject("floor").put("method", "real data (floor)"), floor));
        Path picture = out.resolve(experiment.label() + ".png");
        try {
            sheet.write(picture);
            json.put("picture", picture.toString());
        } catch (LinkageError | InternalError e) {
            terminal.note("no picture, since this Java cannot draw; it needs freetype, fontconfig and a font: " + e);
        }
        return json;
    }

    private static void put(ObjectNode row, Comparison scores) {
        row.put("w1", scores.w1())
                .put("w2", scores.w2())
                .put("energy", scores.energy())
                .put("spread", scores.spread());
    }

    private static String text(ObjectNode result) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("METHOD", "W1", "PAPER", "W2", "ENERGY", "SPREAD")));
        Stream.concat(result.path("rows").valueStream(), result.optional("floor").stream())
                .forEach(row -> rows.add(List.of(
                        row.path("method").asText(),
                        row.has("w1") ? number(row.path("w1")) : "diverged",
                        row.path("paper").asText("-"),
                        number(row.path("w2")),
                        number(row.path("energy")),
                        number(row.path("spread")))));
        return "%s (%s). %s%n%s%n%s%n"
                .formatted(
                        result.path("name").asText(),
                        result.path("task").asText(),
                        result.path("remark").asText(),
                        Terminal.table(rows),
                        result.has("picture")
                                ? "Picture: " + result.path("picture").asText() + "\n"
                                : "");
    }

    private static String number(JsonNode value) {
        return value.isNumber()
                ? String.format(Locale.ROOT, Math.abs(value.asDouble()) < 1 ? "%.3f" : "%.2f", value.asDouble())
                : "-";
    }
}
