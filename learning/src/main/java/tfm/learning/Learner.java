package tfm.learning;

import ai.djl.Device;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Transport;

/**
 * Fits models on one device. DJL records gradients for one fit at a time, so fits in a JVM take turns. With
 * {@code training.iterations} set, the budget is ignored and the seed decides the result.
 */
public final class Learner {
    private static final Object TURN = new Object();
    private static final int PROJECTED_AT_ONCE = 240;

    private final Descent descent;

    private Learner(Device device) {
        descent = new Descent(device, InstantSource.system());
    }

    /** Loads PyTorch, which the first time on a machine unpacks its native library. */
    public static Learner on(DeviceChoice choice) {
        return new Learner(Torch.device(choice));
    }

    /** Such as "the CPU", for the log. */
    public String device() {
        return descent.device().isGpu() ? "GPU " + descent.device().getDeviceId() : "the CPU";
    }

    /** A model of the next frames of a series, given its past. */
    public Model forecaster(SignalStream stream, Split split, Duration budget, long seed, Progress progress) {
        synchronized (TURN) {
            Budget started = Budget.starting(stream.recipe(Task.FORECAST), budget, descent.clock());
            return new ForecastFit(descent, started, split, seed, progress).fit(stream);
        }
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
            Budget started = Budget.starting(stream.recipe(task), budget, descent.clock());
            Function<Function<FrameSplit, List<float[]>>, Pairing.Sides> sides = part -> new Pairing.Sides(
                    sources == null
                            ? new float[1][stream.coefficients()]
                            : project(stream, sources, part.apply(sources)),
                    project(stream, targets, part.apply(targets)));
            Transport fitted = new TransportFit(
                            descent,
                            started,
                            task,
                            sides.apply(FrameSplit::training),
                            sides.apply(FrameSplit::validation),
                            seed,
                            progress)
                    .fit(stream);
            return Model.of(
                    fitted,
                    SeenFrames.through(
                            Objects.requireNonNullElse(sources, targets).newest()));
        }
    }

    private static float[][] project(SignalStream stream, FrameSplit split, List<float[]> frames) {
        return IntStream.iterate(0, from -> from < frames.size(), from -> from + PROJECTED_AT_ONCE)
                .mapToObj(from -> frames.subList(from, Math.min(frames.size(), from + PROJECTED_AT_ONCE)))
                .flatMap(some -> Arrays.stream(stream.basis().project(split.filled(stream, some))))
                .toArray(float[][]::new);
    }
}
