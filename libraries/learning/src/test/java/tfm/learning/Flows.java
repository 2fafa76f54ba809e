package tfm.learning;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.model.Model;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Route;

/** Small flows on a path of three nodes, and frames for them. */
final class Flows {
    private Flows() {}

    /** Under the Laplacian that is not normalized, whose eigenvalues are 0, 1 and 3. */
    static SignalStream stream(String keys, String flow, int iterations) {
        return SignalStream.of(
                StreamDefinition.parse(
                        "{name: s, domain: {grid: [1, 3]}, %s, flow: {%s, training: {width: 32, batch: 128, learningRate: 0.005, iterations: %d}}}"
                                .formatted(keys, flow, iterations)),
                new Grid(1, 3, false, false).domain(0, false));
    }

    static float[][] draw(int count, long seed, Function<Noise, float[]> frame) {
        Noise noise = new Noise(seed);
        return Stream.generate(() -> frame.apply(noise)).limit(count).toArray(float[][]::new);
    }

    /** As it comes back from its file. */
    static Model generator(SignalStream stream, float[][] frames) {
        return Model.decode(Devices.learner()
                .generator(stream, split(frames), Duration.ZERO, 1, Progress.SILENT)
                .encode());
    }

    static Model matcher(SignalStream stream, float[][] sources, float[][] targets) {
        return Model.decode(Devices.learner()
                .matcher(stream, split(sources), split(targets), Duration.ZERO, 1, Progress.SILENT)
                .encode());
    }

    static float[][] along(Model model, Route route, float[][] frames) {
        return model.matcher().match(model.stream().definition(), route, 1, 0, List.of(frames), 0);
    }

    static double covariance(float[][] left, int one, float[][] right, int other) {
        return IntStream.range(0, left.length)
                        .mapToDouble(i -> left[i][one] * right[i][other])
                        .average()
                        .orElseThrow()
                - Moments.ofColumn(left, one).mean()
                        * Moments.ofColumn(right, other).mean();
    }

    static FrameSplit split(float[][] frames) {
        return FrameSplit.of(Pool.of(List.of(frames)));
    }
}
