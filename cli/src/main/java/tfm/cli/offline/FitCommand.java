package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.DefinitionFile;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.OutputFile;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.DeviceChoice;
import tfm.learning.FitException;
import tfm.learning.Gate;
import tfm.learning.Learner;
import tfm.learning.Split;

@Command(
        name = "fit",
        description = "Fit a model to frames in files.",
        footer = "  tfm fit stream.yaml --task forecast --frames speed.csv --budget 2m --out model.safetensors")
public final class FitCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The stream definition.")
    private Path file;

    @Option(names = "--task", required = true, paramLabel = "T", description = "What the model is for: forecast.")
    private String task;

    @Option(
            names = "--frames",
            required = true,
            arity = "1..*",
            paramLabel = "F",
            description = "The frames, as .npy or CSV. Each file is one series.")
    private List<Path> frameFiles;

    @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The model file to write.")
    private Path out;

    @Option(
            names = "--validation",
            paramLabel = "F",
            description = "Frames that follow the first series. Default: the last tenth of each series.")
    private @Nullable Path validationFile;

    @Option(
            names = "--budget",
            paramLabel = "DURATION",
            description = "The most time to take. Default: the definition's refit.budget.")
    private @Nullable Duration budget;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
    private long seed;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a key of the definition, such as flow.kappa=0.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    @Option(
            names = "--device",
            paramLabel = "auto|cpu|cuda",
            defaultValue = "${env:TFM_DEVICE:-auto}",
            description = "Where to train. Default: auto.")
    private DeviceChoice device;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (!task.equals(Model.TASK)) {
            throw new InputException("--task is '" + task + "', but this version fits only '" + Model.TASK + "'");
        }
        List<String> notes = new ArrayList<>();
        DefinitionFile defined = DefinitionFile.read(file, overrides, notes::add);
        Split split = split(defined, notes::add);
        SignalStream stream = defined.stream(terminal);
        try (OutputFile output = new OutputFile(out)) {
            Learner learner = Learner.on(device);
            notes.forEach(terminal::note);
            terminal.say("Training on " + learner.device() + " with "
                    + split.training().size() + " origins, and validating with "
                    + split.validation().size());
            Model model = fit(learner, stream, split);
            output.stream().write(model.encode());
            output.commit();
            report(model, split);
        }
        return 0;
    }

    private Split split(DefinitionFile defined, Consumer<String> notes) {
        StreamDefinition definition = defined.definition();
        ForecastSettings settings = definition.requireForecast();
        List<ArrayHistory> series = frameFiles.stream()
                .map(path ->
                        options.read(path, definition, defined.domain(), notes).history())
                .toList();
        if (validationFile == null) {
            return Split.of(settings, series);
        }
        ArrayHistory first = series.get(0);
        Instant next = first.grid().time(first.slot(first.size() - 1) + 1);
        return Split.validatingOn(
                settings,
                series,
                options.readWhole(validationFile, definition, defined.domain(), notes)
                        .timed(0, next)
                        .history());
    }

    private Model fit(Learner learner, SignalStream stream, Split split) {
        try (ProgressDisplay progress = terminal.progress("fit")) {
            return learner.forecaster(
                    stream,
                    split,
                    Objects.requireNonNullElse(
                            budget, stream.definition().refit().budget()),
                    seed,
                    progress);
        } catch (FitException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()), e);
        }
    }

    private void report(Model model, Split split) {
        ObjectNode json = Terminal.object()
                .put("id", model.id())
                .put("task", Model.TASK)
                .put("trainedThrough", model.trainedThrough().toString());
        String text = "Wrote model " + model.id() + " to " + out;
        Optional<Gate.Verdict> verdict = Gate.validate(model, split);
        if (verdict.isPresent()) {
            json.putPOJO("validation", verdict.get().candidate())
                    .putPOJO("baseline", verdict.get().rivalScores());
            text += "\nOn the validation frames: " + verdict.get().summary();
        }
        terminal.result(json, text);
    }
}
