package tfm.cli.offline;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.files.CovariateOption;
import tfm.cli.files.FrameOptions;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.io.domain.DefinitionFile;
import tfm.io.frames.Frames;
import tfm.learning.task.TrainingData;

/** The options that name the frames which {@code fit} learns from. */
final class FitFrames {
    @Option(
            names = "--frames",
            required = true,
            arity = "1..*",
            paramLabel = "F",
            description = "The frames, as a table or an array. Each file is one series.")
    private List<Path> frameFiles;

    @Option(
            names = "--target",
            arity = "1..*",
            paramLabel = "F",
            description = "For match: frames of the distribution to carry to. They are read whole.")
    private List<Path> targetFiles = List.of();

    @Option(
            names = "--validation",
            arity = "1..*",
            paramLabel = "F",
            description =
                    "Frames for early stopping. For forecast they follow the first series, or have times. Default: about a tenth of the frames.")
    private List<Path> validationFiles = List.of();

    @Mixin
    private CovariateOption covariates;

    @Mixin
    private FrameOptions options;

    /** The definition's file, which {@code --validation} has taken if it stood right after that. */
    Path definition(@Nullable Path given) {
        Positional files = Positional.of("FILE", given, validationFiles);
        validationFiles = files.others();
        return files.file();
    }

    TrainingData read(Task task, DefinitionFile defined, Consumer<String> notes) {
        if (targetFiles.isEmpty() == (task == Task.MATCH)) {
            throw new InputException(
                    task == Task.MATCH
                            ? "--task match needs --target with the frames to carry to"
                            : "--target is only for --task match");
        }
        if (covariates.isGiven() && task != Task.FORECAST) {
            throw new InputException("--covariates is only for --task forecast");
        }
        List<Frames> series = frameFiles.stream()
                .map(path -> options.read(path, defined.definition(), defined.domain(), notes))
                .toList();
        Function<Path, Frames> whole = path -> options.readWhole(path, defined.definition(), defined.domain(), notes);
        List<Frames> validation = validationFiles.stream().map(whole).toList();
        return TrainingData.of(
                task,
                new FileSource(
                        defined,
                        series,
                        targetFiles.stream().map(whole).toList(),
                        validation,
                        task == Task.FORECAST
                                ? covariates.read(
                                        defined.definition(), defined.domain().layout(), notes)
                                : UnaryOperator.identity(),
                        notes));
    }
}
