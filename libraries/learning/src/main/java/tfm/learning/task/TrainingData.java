package tfm.learning.task;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.FrameSplit;
import tfm.learning.Learner;
import tfm.learning.Split;
import tfm.learning.gate.Gate;
import tfm.learning.gate.Verdict;

/** A task's frames, split for a fit. The trainer, {@code tfm fit} and the experiments all fit and judge through this type. */
public sealed interface TrainingData {
    /** Where frames come from: files, or the trainer's windows. A task asks only for the forms that it needs. */
    interface Source {
        /** The stream's series, split by time. */
        Split series();

        /** The stream's frames, in no order. */
        FrameSplit frames();

        /** The stream's frames, and those that they are to be carried to. */
        Matching bothSides();
    }

    static TrainingData of(Task task, Source source) {
        return switch (task) {
            case FORECAST -> new Forecasting(source.series());
            case GENERATE -> new Generating(source.frames());
            case MATCH -> source.bothSides();
        };
    }

    /** A fit can start once some series has so many frames. */
    static int fewestFrames(Task task, StreamDefinition definition) {
        return switch (task) {
            case FORECAST -> Split.fewestFrames(definition.requireForecast());
            case GENERATE, MATCH -> 1;
        };
    }

    Task task();

    /** How much there is to learn from, for the log. */
    String describe();

    Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress);

    /** The gate's verdict on the held-out frames. Empty if none of them is new to both models. */
    Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving);

    /** The scores of a fit that held nothing out. */
    default Optional<Verdict> validate(Model model) {
        return judge(model.stream(), model, null);
    }

    /** Empty for a forecaster, whose verdict has the baseline's scores. */
    default Optional<Gate.References> references(Model model) {
        return Optional.empty();
    }

    /** The training frames of the target distribution. Empty for a forecaster. */
    List<float[]> targetFrames();

    /** Origins to forecast from. */
    record Forecasting(Split split) implements TrainingData {
        @Override
        public Task task() {
            return Task.FORECAST;
        }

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
        public Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving) {
            return Gate.judge(stream, candidate, serving, split);
        }

        @Override
        public Optional<Verdict> validate(Model model) {
            return Gate.validate(model, split);
        }

        @Override
        public List<float[]> targetFrames() {
            return List.of();
        }
    }

    /** Frames to draw more of. */
    record Generating(FrameSplit frames) implements TrainingData {
        @Override
        public Task task() {
            return Task.GENERATE;
        }

        @Override
        public String describe() {
            return frames.training().size() + " frames, and validating with "
                    + frames.validation().size();
        }

        @Override
        public Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress) {
            return learner.generator(stream, frames, budget, seed, progress);
        }

        @Override
        public Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving) {
            return Gate.judge(candidate, serving, null, frames);
        }

        @Override
        public Optional<Gate.References> references(Model model) {
            return Optional.of(Gate.references(model, null, frames));
        }

        @Override
        public List<float[]> targetFrames() {
            return frames.training();
        }
    }

    /** Frames of two distributions, which need not be paired. */
    record Matching(FrameSplit sources, FrameSplit targets) implements TrainingData {
        @Override
        public Task task() {
            return Task.MATCH;
        }

        @Override
        public String describe() {
            return sources.training().size() + " source and "
                    + targets.training().size() + " target frames, and validating with "
                    + targets.validation().size();
        }

        @Override
        public Model fit(Learner learner, SignalStream stream, Duration budget, long seed, Progress progress) {
            return learner.matcher(stream, sources, targets, budget, seed, progress);
        }

        @Override
        public Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving) {
            return Gate.judge(candidate, serving, sources, targets);
        }

        @Override
        public Optional<Gate.References> references(Model model) {
            return Optional.of(Gate.references(model, sources, targets));
        }

        @Override
        public List<float[]> targetFrames() {
            return targets.training();
        }
    }
}
