package tfm.learning;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Covariance;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Transport;
import tfm.learning.djl.Torch;
import tfm.learning.forecast.Batches;
import tfm.learning.forecast.ForecastFit;
import tfm.learning.forecast.StageTrainer;
import tfm.learning.optimizer.Budget;
import tfm.learning.optimizer.TrainingLoop;
import tfm.learning.transport.MinibatchCoupling;
import tfm.learning.transport.TransportFit;

/**
 * Fits models on one device. DJL records gradients for one fit at a time, so fits in a JVM take turns. With
 * {@code training.iterations} set, the budget is ignored and the seed decides the result.
 */
public final class Learner {
    private static final Object TURN = new Object();
    private static final int PROJECTED_AT_ONCE = 240;

    /** A covariance of this many values, or at least this many frames, takes about a second. */
    private static final int MOST_COVARIED_VALUES = 1_000_000;

    private static final int FEWEST_COVARIED = 64;

    private final TrainingLoop loop;

    private final @Nullable Model warmStart;

    private Learner(TrainingLoop loop, @Nullable Model warmStart) {
        this.loop = loop;
        this.warmStart = warmStart;
    }

    /** Loads PyTorch, which the first time on a machine unpacks its native library. */
    public static Learner on(DeviceChoice choice) {
        return new Learner(new TrainingLoop(Torch.device(choice), InstantSource.system()), null);
    }

    /** A learner whose fits go on from this model, wherever it {@linkplain #continues can be continued}. */
    public Learner from(@Nullable Model model) {
        return new Learner(loop, model);
    }

    /** Whether its model is for this task, with this stream's domain, network and flow. */
    public boolean continues(SignalStream stream, Task task) {
        return start(stream, task).model != null;
    }

    /** Such as "GPU 0" or "the CPU", for the log. If there is no GPU, it says why. */
    public String device() {
        return loop.device().isGpu()
                ? "GPU " + loop.device().getDeviceId()
                : "the CPU" + Torch.noGpu().map(cause -> ", since " + cause).orElse("");
    }

    /** A model of the next frames of a series, given its past. */
    public Model forecaster(SignalStream stream, Split split, Duration budget, long seed, Progress progress) {
        synchronized (TURN) {
            Start start = start(
                    stream,
                    Task.FORECAST,
                    warmStart != null
                            && warmStart.task() == Task.FORECAST
                            && warmStart.forecaster().hasWeights()
                            && stream.sharesForecastsWith(warmStart.stream()));
            Budget started = Budget.starting(start.stream.recipe(Task.FORECAST), budget, loop.clock());
            progress.report(0, "profiles and linear drift");
            return new ForecastFit(batches(start.stream, split, start.seed(seed)), start.model)
                    .fit(new StageTrainer(loop, started, progress));
        }
    }

    /** A forecaster of the profiles and the linear drift alone, which takes seconds and no gradient step. */
    public static Model linearForecaster(SignalStream stream, Split split) {
        return new ForecastFit(batches(stream, split, 0), null).linear();
    }

    private static Batches batches(SignalStream stream, Split split, long seed) {
        return new Batches(
                stream, split.readings(stream), stream.recipe(Task.FORECAST).batch(), new SplittableRandom(seed));
    }

    /** A model that draws new frames like these. */
    public Model generator(SignalStream stream, FrameSplit frames, Duration budget, long seed, Progress progress) {
        return transport(stream, null, frames, budget, seed, progress);
    }

    /** A model that carries frames like the sources to frames like the targets. The two need not be paired. */
    public Model matcher(
            SignalStream stream,
            FrameSplit sources,
            FrameSplit targets,
            Duration budget,
            long seed,
            Progress progress) {
        return transport(stream, sources, targets, budget, seed, progress);
    }

    private Model transport(
            SignalStream stream,
            @Nullable FrameSplit sources,
            FrameSplit targets,
            Duration budget,
            long seed,
            Progress progress) {
        synchronized (TURN) {
            Task task = sources == null ? Task.GENERATE : Task.MATCH;
            if (targets.units().recent() != stream.definition().scalesRecently()) {
                throw new InputException(
                        "the frames were not pooled under the definition's scaling; use Pool.of(definition, series)");
            }
            Stream.concat(Stream.ofNullable(sources), Stream.of(targets))
                    .forEach(side -> stream.readings(side.usual()));
            Start start = start(stream, task);
            Budget started = Budget.starting(start.stream.recipe(task), budget, loop.clock());
            Function<Function<FrameSplit, List<float[]>>, MinibatchCoupling.Sides> sides =
                    part -> new MinibatchCoupling.Sides(
                            sources == null
                                    ? new float[1][stream.coefficients()]
                                    : project(stream, sources, part.apply(sources)),
                            project(stream, targets, part.apply(targets)));

            TransportFit fit = new TransportFit(
                    loop,
                    started,
                    task,
                    sides.apply(FrameSplit::training),
                    sides.apply(FrameSplit::validation),
                    start.model == null ? null : start.model.transport(),
                    start.seed(seed),
                    progress);
            Transport fitted = fit.fit(start.stream);
            if (sources != null) {
                return Model.of(
                        new Matcher(fitted, sources.units(), targets.units(), fit.correction(fitted, targets.units())),
                        start.seen(sources, targets));
            }
            List<float[]> some = Subsample.evenly(
                    targets.training(), Math.max(FEWEST_COVARIED, MOST_COVARIED_VALUES / stream.values()));
            return Model.of(
                    new Generator(
                            fitted,
                            targets.units(),
                            Covariance.of(targets.filled(stream, some)),
                            fit.correction(fitted, targets.units())),
                    start.seen(targets, targets));
        }
    }

    private Start start(SignalStream stream, Task task) {
        return start(
                stream,
                task,
                warmStart != null
                        && warmStart.task() == task
                        && warmStart.stream().signature(task).equals(stream.signature(task)));
    }

    private Start start(SignalStream stream, Task task, boolean suits) {
        Model model = warmStart;
        if (model == null || !suits) {
            return new Start(stream, null);
        }
        return stream.recipe(task)
                .continuing(model.stream().recipe(task))
                .map(recipe -> new Start(stream.with(task, recipe), model))
                .orElseGet(() -> new Start(stream, null));
    }

    /** The model to go on from, if any, and the stream with that model's κ. */
    private record Start(SignalStream stream, @Nullable Model model) {
        SeenFrames seen(FrameSplit own, FrameSplit targets) {
            SeenFrames seen = new SeenFrames(own.newest(), Map.of(), own.trainedHashes())
                    .after(new SeenFrames(own.newest(), Map.of(), targets.trainedHashes()));
            return model == null ? seen : seen.after(model.seen());
        }

        /** A fit must not repeat the batches of the one before it. */
        long seed(long asked) {
            return model == null ? asked : Hashes.seed(List.of(asked, model.id()));
        }
    }

    private static float[][] project(SignalStream stream, FrameSplit split, List<float[]> frames) {
        return IntStream.iterate(0, from -> from < frames.size(), from -> from + PROJECTED_AT_ONCE)
                .mapToObj(from -> frames.subList(from, Math.min(frames.size(), from + PROJECTED_AT_ONCE)))
                .flatMap(some -> Arrays.stream(stream.basis().project(split.filled(stream, some))))
                .toArray(float[][]::new);
    }
}
