package tfm.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.files.DefinitionFile;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Frames;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.domain.Domain;
import tfm.core.forecast.Part;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.learning.FrameSplit;
import tfm.learning.Gate;
import tfm.learning.Learner;
import tfm.learning.Pool;
import tfm.learning.Split;
import tfm.learning.Verdict;

/** The frames that {@code fit} learns from, and what each task makes of them. */
final class FitFrames {
    /** So many frames tell well enough how much a basis loses, and which side validation frames are of. */
    private static final int LOOKED_AT = 256;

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
    private FrameOptions options;

    /** Frames that have been read and split. */
    interface Lesson {
        /** For the log. */
        String describe();

        Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress);

        Optional<Verdict> validate(Model model);

        /** Adds what the task has to say of its model: to the result, and as notes. */
        void report(Model model, ObjectNode json, Consumer<String> lines, Consumer<String> notes);
    }

    /** The definition's file, which {@code --validation} has taken if it stood right after that. */
    Path definition(@Nullable Path given) {
        Positional files = Positional.of("FILE", given, validationFiles);
        validationFiles = files.others();
        return files.file();
    }

    Lesson read(Task task, DefinitionFile defined, Consumer<String> notes) {
        if (targetFiles.isEmpty() == (task == Task.MATCH)) {
            throw new InputException(
                    task == Task.MATCH
                            ? "--task match needs --target with the frames to carry to"
                            : "--target is only for --task match");
        }
        List<Frames> series = frameFiles.stream()
                .map(path -> options.read(path, defined.definition(), defined.domain(), notes))
                .toList();
        Function<Path, Frames> whole = path -> options.readWhole(path, defined.definition(), defined.domain(), notes);
        List<Frames> validation = validationFiles.stream().map(whole).toList();
        if (task == Task.FORECAST) {
            return new Forecasts(split(defined.definition().requireForecast(), series, validation));
        }
        Pool own = pooled(defined, series);
        Optional<List<float[]>> given = Optional.of(validation.stream()
                        .flatMap(one -> one.readings().stream())
                        .toList())
                .filter(frames -> !frames.isEmpty());
        if (task == Task.GENERATE) {
            return new Distributions(null, split(own, given));
        }
        Pool targets = pooled(defined, targetFiles.stream().map(whole).toList());
        Function<Pool, Comparison> distance = side -> Comparison.of(
                some(defined.domain(), side.units().standardized(given.orElseThrow())),
                some(defined.domain(), side.frames()));
        if (given.isPresent()
                && distance.apply(own).energy() < distance.apply(targets).energy()) {
            notes.accept("took --validation as source frames, which they resemble more than the targets");
            return new Distributions(split(own, given), FrameSplit.of(targets));
        }
        return new Distributions(FrameSplit.of(own), split(targets, given));
    }

    private static Split split(ForecastSettings settings, List<Frames> frames, List<Frames> validation) {
        List<ArrayHistory> series = frames.stream().map(Frames::history).toList();
        ArrayHistory first = series.get(0);
        Instant next = first.grid().time(first.slot(first.size() - 1) + 1);
        return validation.isEmpty()
                ? Split.of(settings, series)
                : Split.validatingOn(
                        settings,
                        series,
                        validation.stream()
                                .map(given -> given.timed(0, next).history())
                                .toList());
    }

    private static FrameSplit split(Pool frames, Optional<List<float[]>> validation) {
        return validation.map(given -> FrameSplit.validatingOn(frames, given)).orElseGet(() -> FrameSplit.of(frames));
    }

    private static Pool pooled(DefinitionFile defined, List<Frames> series) {
        return Pool.of(
                defined.definition(), series.stream().map(Frames::readings).toList());
    }

    private static float[][] some(Domain domain, List<float[]> frames) {
        return Subsample.evenly(frames, LOOKED_AT).stream().map(domain::filled).toArray(float[][]::new);
    }

    private record Forecasts(Split split) implements Lesson {
        @Override
        public String describe() {
            return split.training().size() + " origins, and validating with "
                    + split.validation().size();
        }

        @Override
        public Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress) {
            return learner.forecaster(stream, split, budget, seed, progress);
        }

        @Override
        public Optional<Verdict> validate(Model model) {
            return Gate.validate(model, split);
        }

        @Override
        public void report(Model model, ObjectNode json, Consumer<String> lines, Consumer<String> notes) {
            json.put("trainedThrough", model.trainedThrough().toString());
            List<Part> off = model.forecaster().switchedOff();
            json.putPOJO("switchedOff", off.stream().map(Part::label).toList());
            Part.describeOff(off).ifPresent(lines);
        }
    }

    private record Distributions(@Nullable FrameSplit sources, FrameSplit targets) implements Lesson {
        @Override
        public String describe() {
            return (sources == null ? "" : sources.training().size() + " source and ")
                    + targets.training().size() + (sources == null ? "" : " target") + " frames, and validating with "
                    + targets.validation().size();
        }

        @Override
        public Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress) {
            return sources == null
                    ? learner.generator(stream, targets, budget, seed, progress)
                    : learner.matcher(stream, sources, targets, budget, seed, progress);
        }

        @Override
        public Optional<Verdict> validate(Model model) {
            return Gate.judge(model, null, sources, targets);
        }

        @Override
        public void report(Model model, ObjectNode json, Consumer<String> lines, Consumer<String> notes) {
            Basis basis = model.stream().basis();
            float[][] frames = some(model.stream().domain(), targets.training());
            double total = Comparison.variance(frames);
            double lost = basis.modes() == basis.elements() || total == 0
                    ? 0
                    : Math.max(0, 1 - Comparison.variance(basis.project(frames)) / total);
            json.put("lostVariance", lost);
            if (basis.modes() < basis.elements()) {
                notes.accept(String.format(
                        Locale.ROOT,
                        "the model's frames lie in the span of %d modes, which loses %.1f%% of the variance; domain.modes keeps more",
                        basis.modes(),
                        100 * lost));
            }
        }
    }
}
