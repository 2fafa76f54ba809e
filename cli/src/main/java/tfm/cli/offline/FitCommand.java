package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.DefinitionFile;
import tfm.cli.files.InputFiles;
import tfm.cli.files.OutputFile;
import tfm.cli.terminal.DeviceOption;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.Learner;
import tfm.learning.Verdict;

@Command(
        name = "fit",
        description = "Fit a model to frames in files.",
        footer = "  tfm fit stream.yaml --task forecast --frames speed.csv --budget 2m --out model.safetensors")
public final class FitCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "0..1", hideParamSyntax = true, description = "The stream definition.")
    private @Nullable Path file;

    @Option(
            names = "--task",
            required = true,
            paramLabel = "forecast|generate|match",
            description = "What the model is for.")
    private Task task;

    @Mixin
    private FitFrames frames;

    @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The model file to write.")
    private Path out;

    @Option(
            names = "--budget",
            paramLabel = "DURATION",
            description = "The most time to take. Default: the definition's refit.budget.")
    private @Nullable Duration budget;

    @Option(
            names = "--from",
            paramLabel = "MODEL",
            description = "Go on from this model, as a refit does from the serving one.")
    private @Nullable Path from;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
    private long seed;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a key of the definition, such as flow.kappa=0.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    @Mixin
    private DeviceOption device;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        List<String> notes = new ArrayList<>();
        DefinitionFile defined = DefinitionFile.readFor(task, frames.definition(file), overrides, notes::add);
        FitFrames.Lesson lesson = frames.read(task, defined, notes::add);
        SignalStream stream = defined.stream(terminal);
        try (OutputFile output = new OutputFile(out)) {
            Model earlier = from == null ? null : InputFiles.read(from, Model::decode);
            Learner learner = Learner.on(device.choice()).from(earlier);
            if (earlier != null && !learner.continues(stream, task)) {
                throw new InputException(from
                        + ": the model has another task, domain, network or flow, so this fit cannot go on from it");
            }
            if (earlier != null && task == Task.FORECAST && !Learner.hasNetwork(earlier)) {
                notes.add(from + " is of format 1 or has no network, so there are no weights to go on from");
            }
            notes.forEach(terminal::note);
            terminal.say("Training on " + learner.device() + "\nLearning from " + lesson.describe());
            Model model = fit(learner, stream, lesson);
            Optional<Verdict> verdict = lesson.validate(model);
            output.stream().write(model.encode());
            output.commit();
            report(stream.recipe(task), model, lesson, verdict);
        }
        return 0;
    }

    private Model fit(Learner learner, SignalStream stream, FitFrames.Lesson lesson) {
        try (ProgressDisplay progress = terminal.progress("fit")) {
            return lesson.fit(
                    learner,
                    stream,
                    Objects.requireNonNullElse(
                            budget, stream.definition().refit().budget()),
                    seed,
                    progress);
        }
    }

    private void report(Recipe asked, Model model, FitFrames.Lesson lesson, Optional<Verdict> verdict) {
        ObjectNode json = Terminal.object().put("id", model.id()).put("task", task.label());
        List<String> lines = new ArrayList<>(List.of("Wrote model " + model.id() + " to " + out));
        lesson.report(model, json, lines::add, terminal::note);
        if (asked.choosesKappa()) {
            double kappa = model.stream().recipe(task).drift().get(1);
            json.put("kappa", kappa);
            lines.add("Chose kappa " + kappa);
        }
        if (verdict.isPresent()) {
            json.putPOJO("validation", verdict.get().scores());
            if (!verdict.get().rivalScores().isEmpty()) {
                json.putPOJO("baseline", verdict.get().rivalScores());
            }
            lines.add("On the validation frames: " + verdict.get().summary());
        }
        terminal.result(json, String.join("\n", lines));
    }
}
