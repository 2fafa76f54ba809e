package tfm.benchmarks.offline;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Figure;
import tfm.core.Progress;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.DeviceChoice;
import tfm.learning.FrameSplit;
import tfm.learning.Learner;
import tfm.learning.Pool;
import tfm.learning.Split;

/** Training steps a second, with their batches' making, and without the checks on validation frames in between. */
public record Training(Bench bench) {
    private static final int STEPS = 400;

    public List<Figure> steps() throws IOException, InterruptedException {
        Learner learner = Learner.on(DeviceChoice.CPU);
        Duration budget = Duration.ofHours(1);
        Model generator = Model.decode(Files.readAllBytes(bench.generator()));
        FrameSplit brain =
                FrameSplit.of(Pool.of(Bench.frames(generator, bench.data().resolve("brain/target-train.npy"))));
        Model forecaster = Model.decode(Files.readAllBytes(bench.forecaster()));
        SignalStream roads = forecaster.stream();
        Split split = Split.of(
                roads.definition().requireForecast(),
                List.of(ArrayHistory.of(
                        roads.grid(Instant.EPOCH),
                        Bench.frames(forecaster, bench.data().resolve("pems08/frames.npy"))
                                .toArray(float[][]::new))));
        return List.of(
                figure("quantiles", progress -> learner.forecaster(roads, split, budget, 0, progress)),
                figure("generator", progress -> learner.generator(generator.stream(), brain, budget, 0, progress)));
    }

    private Figure figure(String network, java.util.function.Consumer<Progress> fit)
            throws IOException, InterruptedException {
        List<Long> times = new ArrayList<>();
        try {
            fit.accept((fraction, activity) -> {
                times.add(System.nanoTime());
                if (times.size() == STEPS) {
                    throw new CancellationException();
                }
            });
        } catch (CancellationException e) {
            // The median step is none of those that a check follows.
            double nanos = Figure.percentile(
                    IntStream.range(STEPS / 4, STEPS)
                            .mapToDouble(i -> times.get(i) - times.get(i - 1))
                            .toArray(),
                    0.5);
            double theirs = bench.peer("training.py", network, STEPS / 2).json().asDouble();
            return new Figure("Training `" + network + "`", "steps/s", 1e9 / nanos, "PyTorch", theirs, 0.9);
        }
        throw new IllegalStateException("the fit ended after " + times.size() + " steps");
    }
}
