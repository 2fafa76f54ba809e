package tfm.learning;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
import tfm.learning.forecast.Augmentation;
import tfm.learning.forecast.Batches;
import tfm.learning.forecast.ForecastFit;
import tfm.learning.forecast.StageTrainer;
import tfm.learning.forecast.linear.OpenSettings;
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

    /** Whether its model suits a {@link Continuation}. */
    public boolean continues(SignalStream stream, Task task) {
        return Continuation.of(warmStart, stream, task).model() != null;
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
            Continuation start =
                    Continuation.of(warmStart, stream, Task.FORECAST).validatingOn(split);
            Budget started = Budget.starting(start.stream().recipe(Task.FORECAST), budget, loop.clock());
            progress.report(0, "profiles and linear drift");
            return new ForecastFit(batches(start.stream(), split, start.seed(seed)), start.model())
                    .fit(new StageTrainer(loop, started, progress));
        }
    }

    /** A forecaster of the profiles and the linear drift alone, which takes seconds and no gradient step. */
    public static Model linearForecaster(SignalStream stream, Split split) {
        return new ForecastFit(batches(stream, split, 0), null).linear();
    }

    private static Batches batches(SignalStream asked, Split split, long seed) {
        Split readings = split.readings(asked);
        SignalStream stream = OpenSettings.settle(
                asked.under(asked.definition()
                        .yieldingTo(readings.series().stream().flatMap(series -> series.frames().stream()))),
                readings.series(),
                readings.all());
        return new Batches(
                stream, readings, stream.recipe(Task.FORECAST).batch(), Augmentation.USUAL, new SplittableRandom(seed));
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
            Continuation start = Continuation.of(warmStart, stream, task);
            Budget started = Budget.starting(start.stream().recipe(task), budget, loop.clock());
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
                    Optional.ofNullable(start.model()).map(Model::transport).orElse(null),
                    start.seed(seed),
                    progress);
            Transport fitted =
                    fit.fit(start.stream().under(start.stream().definition().assumingAtMost(targets.borneOut())));
            if (sources != null) {
                return Model.of(
                        new Matcher(fitted, sources.units(), targets.units(), fit.correction(fitted, targets.units())),
                        start.seen(seen(sources, targets)));
            }
            List<float[]> some = Subsample.evenly(
                    targets.training(), Math.max(FEWEST_COVARIED, MOST_COVARIED_VALUES / stream.values()));
            return Model.of(
                    new Generator(
                            fitted,
                            targets.units(),
                            Covariance.of(targets.filled(stream, some)),
                            fit.correction(fitted, targets.units()),
                            targets.silent()),
                    start.seen(seen(targets, targets)));
        }
    }

    private static SeenFrames seen(FrameSplit own, FrameSplit targets) {
        return new SeenFrames(own.newest(), Map.of(), own.trainedHashes())
                .after(new SeenFrames(own.newest(), Map.of(), targets.trainedHashes()));
    }

    private static float[][] project(SignalStream stream, FrameSplit split, List<float[]> frames) {
        return IntStream.iterate(0, from -> from < frames.size(), from -> from + PROJECTED_AT_ONCE)
                .mapToObj(from -> frames.subList(from, Math.min(frames.size(), from + PROJECTED_AT_ONCE)))
                .flatMap(some -> Arrays.stream(stream.basis().project(split.filled(stream, some))))
                .toArray(float[][]::new);
    }
}
