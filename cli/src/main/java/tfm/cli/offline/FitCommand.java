package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.terminal.DeviceOption;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.forecast.marginal.Part;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;
import tfm.io.domain.DefinitionFile;
import tfm.io.file.OutputFile;
import tfm.learning.Learner;
import tfm.learning.gate.Gate;
import tfm.learning.gate.Verdict;
import tfm.learning.task.TrainingData;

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
        defined.spare(out);
        TrainingData data = frames.read(task, defined, notes::add);
        SignalStream stream = terminal.stream(defined);
        try (OutputFile output = new OutputFile(out)) {
            Model earlier = from == null ? null : StreamFiles.model(from);
            Learner learner = Learner.on(device.choice()).from(earlier);
            if (earlier != null && !learner.continues(stream, task)) {
                throw new InputException(from
                        + ": the model has another task, domain, network or flow, so this fit cannot go on from it");
            }
            if (earlier != null && task == Task.FORECAST && earlier.checkpoint().isEmpty()) {
                notes.add(from + " has no weights to go on from, so the fit starts anew");
            }
            notes.forEach(terminal::noteLater);
            terminal.say("Training on " + learner.device() + "\nLearning from " + data.describe());
            Model model = fit(learner, stream, data);
            Optional<Verdict> verdict = data.validate(model);
            output.stream().write(model.encode());
            output.commit();
            report(stream.recipe(task), model, data, verdict);
        }
        return 0;
    }

    private Model fit(Learner learner, SignalStream stream, TrainingData data) {
        try (ProgressDisplay progress = terminal.progress("fit")) {
            return data.fit(
                    learner,
                    stream,
                    Objects.requireNonNullElse(
                            budget, stream.definition().refit().budget()),
                    seed,
                    progress);
        }
    }

    private void report(Recipe asked, Model model, TrainingData data, Optional<Verdict> verdict) {
        List<String> lines = new ArrayList<>(List.of("Wrote model " + model.id() + " to " + out));
        ChosenSettings chosen = task == Task.FORECAST ? ChosenSettings.of(model) : null;
        Optional.ofNullable(chosen).map(ChosenSettings::describe).ifPresent(lines::add);
        Part.describeOff(model.switchedOff()).ifPresent(lines::add);
        Double kappa = asked.choosesKappa()
                ? model.stream().recipe(task).process().drift().get(1)
                : null;
        if (kappa != null) {
            lines.add("Chose kappa " + kappa);
        }
        if (task != Task.FORECAST && asked.style() == Recipe.Style.WHITENED) {
            lines.add("The flow starts from a Gaussian with "
                    + (model.transport().ends().start() == null ? "independent modes" : "a full covariance"));
        }
        verdict.ifPresent(scores -> lines.add("On the validation frames: " + scores.summary()));
        Optional<Gate.References> references = data.references(model);
        references.ifPresent(scores -> lines.addAll(List.of(
                "A plain Gaussian: " + Verdict.text(scores.gaussian()),
                "Real training frames (the floor): " + Verdict.text(scores.floor()))));
        boolean forecasts = task == Task.FORECAST;
        terminal.result(
                new Result(
                        model.id(),
                        task.label(),
                        forecasts ? model.trainedThrough().toString() : null,
                        forecasts
                                ? model.switchedOff().stream().map(Part::label).toList()
                                : null,
                        data.targetFrames().isEmpty() ? null : lostVariance(model.stream(), data.targetFrames()),
                        kappa,
                        chosen,
                        verdict.map(Verdict::scores).orElse(null),
                        verdict.map(Verdict::rivalScores)
                                .filter(scores -> !scores.isEmpty())
                                .orElse(null),
                        references.map(Gate.References::gaussian).orElse(null),
                        references.map(Gate.References::floor).orElse(null)),
                String.join("\n", lines));
    }

    /** The share that lies outside the basis, with a note if modes were left out. */
    private double lostVariance(SignalStream stream, List<float[]> targetFrames) {
        Basis basis = stream.basis();
        if (basis.modes() == basis.elements()) {
            return 0;
        }
        float[][] sample = FileSource.sample(stream.domain(), targetFrames);
        double total = Comparison.variance(sample);
        double lost =
                total == 0 ? 0 : Math.max(0, 1 - Comparison.variance(basis.restore(basis.project(sample))) / total);
        terminal.note(String.format(
                Locale.ROOT,
                "the model's frames lie in the span of %d modes, which loses %.1f%% of the variance; domain.modes keeps more",
                basis.modes(),
                100 * lost));
        return lost;
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Result(
            String id,
            String task,
            @Nullable String trainedThrough,
            @Nullable List<String> switchedOff,
            @Nullable Double lostVariance,
            @Nullable Double kappa,
            @Nullable ChosenSettings settings,
            @Nullable Map<String, Double> validation,
            @Nullable Map<String, Double> baseline,
            @Nullable Map<String, Double> gaussian,
            @Nullable Map<String, Double> floor) {}
}
