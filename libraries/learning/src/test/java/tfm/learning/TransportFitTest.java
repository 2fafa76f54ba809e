package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;
import tfm.core.transport.VelocityNetwork;
import tfm.learning.djl.DjlOps;
import tfm.learning.djl.Staging;
import tfm.learning.gate.Gate;

/** Frames in two clusters, which no Gaussian gives: the network must have learned them. */
class TransportFitTest {
    private static final String NODES = "{grid: [3, 4]}";
    private static final String EDGES = "{grid: [2, 3], triangles: fill, order: 1}";
    private static final Duration UNUSED = Duration.ofSeconds(1);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NODES | coupling: independent, prior: normal, solver: midpoint
            NODES | path: cfm, coordinates: standard
            NODES | path: tan, prior: matern
            NODES | drift: [-1, 0, 1]
            NODES | sigma: 0.5
            NODES | sigma: 0.2, recipe: paper, steps: 30
            NODES | kappa: learned, matern: {nu: 1}, schedule: [0, 2]
            EDGES | network: snn, prior: {curl: normal}
            """)
    void everyOptionLearnsToGenerateBothClusters(String domain, String flow) {
        SignalStream stream =
                stream(domain.equals("NODES") ? NODES : EDGES, flow, flow.contains("network") ? 300 : 500);

        float[][] samples = Model.decode(generator(stream, 1).encode()).sample(400, 1);

        assertThat(shareIn(samples, -3)).isGreaterThan(0.22);
        assertThat(shareIn(samples, 3)).isGreaterThan(0.5);
    }

    @ParameterizedTest
    @Tag("release")
    @ValueSource(strings = {"coupling: ot", "recipe: paper, steps: 30", "network: gnn", "network: unet"})
    void soDoTheOptionsThatOtherTestsTrainToo(String flow) {
        everyOptionLearnsToGenerateBothClusters("NODES", flow);
    }

    @ParameterizedTest
    @ValueSource(strings = {"coupling: ot", "coupling: ot-full", "coupling: ot-full, recipe: paper, steps: 30"})
    void aMatchKeepsEachFrameInItsOwnCluster(String flow) {
        SignalStream stream = stream(NODES, flow, 400);
        Model model = learner()
                .matcher(
                        stream,
                        FrameSplit.of(Pool.of(clusters(stream, 300, 1))),
                        FrameSplit.of(Pool.of(clusters(stream, 450, 3))),
                        UNUSED,
                        1,
                        Progress.SILENT);
        float[][] low =
                clusters(stream, 200, 1).stream().filter(frame -> frame[0] < 0).toArray(float[][]::new);

        assertThat(shareIn(model.match(low, 1), -3)).isGreaterThan(0.8);
    }

    @Test
    void theSeedDecidesAFitOfFixedLength() {
        SignalStream stream = stream(NODES, "coupling: ot", 20);

        assertThat(generator(stream, 1).id())
                .isEqualTo(generator(stream, 1).id())
                .isNotEqualTo(generator(stream, 2).id());
    }

    @Test
    void anAutomaticKappaIsSettledInTheModel() {
        Model model =
                Model.decode(generator(stream(NODES, "kappa: auto", 80), 1).encode());

        // The mean eigenvalue of a normalized Laplacian is 1.
        assertThat(model.stream().recipe(Task.GENERATE).process().rate(1)).isIn(0.0, 0.5, 2.0, 8.0);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 3"})
    void aHandfulOfFramesGivesAFit(int sources, int targets) {
        SignalStream stream = stream(NODES, "coupling: ot-full", 20);
        List<float[]> from = clusters(stream, sources, 1);
        List<float[]> to = clusters(stream, 3 * targets, 3).stream()
                .filter(frame -> frame[0] < 0)
                .toList();
        Model model = learner()
                .matcher(stream, FrameSplit.of(Pool.of(from)), FrameSplit.of(Pool.of(to)), UNUSED, 1, Progress.SILENT);

        assertThat(shareIn(model.match(from.toArray(float[][]::new), 1), -3)).isEqualTo(1);
    }

    @Test
    void theGateTakesTheFirstModelAndThenOnlyABetterOne() {
        SignalStream stream = stream(NODES, "coupling: ot", 400);
        FrameSplit split = FrameSplit.holdingOut(Pool.of(clusters(stream, 3000, 3)), Instant.EPOCH, Set.of());
        Model good = learner().generator(stream, split, UNUSED, 1, Progress.SILENT);
        Model poor = learner().generator(stream(NODES, "coupling: ot", 1), split, UNUSED, 1, Progress.SILENT);

        assertThat(Gate.judge(poor, null, null, split).orElseThrow().accepted()).isTrue();
        assertThat(Gate.judge(good, poor, null, split).orElseThrow().accepted()).isTrue();
        assertThat(Gate.judge(poor, good, null, split).orElseThrow().accepted()).isFalse();
        assertThat(Gate.judge(good, poor, null, FrameSplit.of(Pool.of(split.training()))))
                .isEmpty();
    }

    @Test
    void gapsDoNotDrawAnElementTowardItsNeighborsLevels() {
        SignalStream stream = stream(NODES, "coupling: ot", 20);
        Noise noise = new Noise(1);
        List<float[]> frames = Stream.generate(() -> Tensor.of(
                                1, 1, 24, i -> noise.next() > 0.5 ? Double.NaN : 10 * i + noise.next())
                        .data())
                .limit(400)
                .toList();
        Model model = learner()
                .matcher(
                        stream,
                        FrameSplit.of(Pool.of(frames)),
                        FrameSplit.of(Pool.of(frames)),
                        UNUSED,
                        1,
                        Progress.SILENT);

        float[] matched =
                model.match(new float[][] {Tensor.of(1, 1, 24, i -> Double.NaN).data()}, 1)[0];

        assertThat(matched).containsExactly(Tensor.of(1, 1, 24, i -> 10 * i).data(), within(1f));
    }

    @Test
    void aRefitGoesOnFromTheServingFlowUnlessTheFramesHaveMoved() {
        SignalStream brief = stream(NODES, "coupling: ot", 5);
        Model serving = generator(stream(NODES, "coupling: ot", 500), 1);
        Function<List<float[]>, Model> refit = frames ->
                learner().from(serving).generator(brief, FrameSplit.of(Pool.of(frames)), UNUSED, 1, Progress.SILENT);

        Model alike = refit.apply(clusters(brief, 900, 3));
        Model moved = refit.apply(clusters(brief, 900, 30));

        assertThat(shareIn(alike.sample(400, 1), 3)).isGreaterThan(0.5);
        assertThat(alike.transport().ends().target().mean())
                .isEqualTo(serving.transport().ends().target().mean());
        assertThat(Math.abs(moved.transport().ends().target().deviation()[0]))
                .isGreaterThan(9 * serving.transport().ends().target().deviation()[0]);
    }

    @Test
    void underRecentScalingAMatchKeepsItsSubjectsLevelAndASampleHasATypicalOne() {
        SignalStream plain = stream(NODES, "coupling: ot", 50);
        SignalStream stream = new SignalStream(
                StreamDefinition.parse(plain.definition().toJson(), Map.of("scaling", "recent", "min", "50")),
                plain.domain(),
                plain.basis());
        BiFunction<Integer, Integer, List<float[]>> subject = (level, unit) -> {
            Noise noise = new Noise(level);
            return Stream.generate(() -> Tensor.floats(24, i -> level + unit * noise.next()))
                    .limit(400)
                    .toList();
        };
        FrameSplit sources = FrameSplit.of(Pool.of(
                stream.definition(), List.of(subject.apply(100, 1), subject.apply(300, 2), subject.apply(900, 3))));
        FrameSplit targets = FrameSplit.of(Pool.of(stream.definition(), List.of(subject.apply(5000, 1))));

        float[][] matches = Model.decode(learner()
                        .matcher(stream, sources, targets, UNUSED, 1, Progress.SILENT)
                        .encode())
                .match(subject.apply(70_000, 40).toArray(float[][]::new), 1);
        float[][] samples =
                learner().generator(stream, sources, UNUSED, 1, Progress.SILENT).sample(400, 1);

        assertThat(Scaling.of(List.of(matches), 24).level())
                .containsExactly(Tensor.floats(24, i -> 70_000), within(15f));
        assertThat(Scaling.of(List.of(matches), 24).unit()).containsExactly(Tensor.floats(24, i -> 40), within(8f));
        assertThat(Scaling.of(List.of(samples), 24).level()).containsExactly(Tensor.floats(24, i -> 300), within(1f));
        assertThat(Scaling.of(List.of(samples), 24).unit()).containsExactly(Tensor.floats(24, i -> 2), within(0.4f));
    }

    @Test
    void aValueAMillionTimesLargerDoesNotSwampTheOthers() {
        SignalStream stream = stream(NODES, "coupling: ot", 20);
        Noise noise = new Noise(1);
        IntFunction<List<float[]>> largeAt =
                large -> Stream.generate(() -> Tensor.floats(24, i -> (i == large ? 1e6 : 1) * noise.next()))
                        .limit(400)
                        .toList();
        FrameSplit sources = FrameSplit.of(Pool.of(stream.definition(), List.of(largeAt.apply(2))));
        FrameSplit targets = FrameSplit.of(Pool.of(stream.definition(), List.of(largeAt.apply(4))));

        float[][] samples = Model.decode(learner()
                        .generator(stream, targets, UNUSED, 1, Progress.SILENT)
                        .encode())
                .sample(400, 1);
        float[][] matches = Model.decode(learner()
                        .matcher(stream, sources, targets, UNUSED, 1, Progress.SILENT)
                        .encode())
                .match(largeAt.apply(2).toArray(float[][]::new), 1);

        for (float[][] made : List.of(samples, matches)) {
            float[] unit = Scaling.of(List.of(made), 24).unit();
            assertThat(Tensor.floats(24, i -> unit[i] / (i == 4 ? 1e6 : 1)))
                    .containsExactly(Tensor.floats(24, i -> 1), within(0.25f));
        }
    }

    @Test
    void theGateScoresAnEarlierFlowInTodaysUnits() {
        SignalStream stream = stream(NODES, "coupling: ot", 1);
        Noise noise = new Noise(1);
        List<float[]> frames = Stream.generate(() -> Tensor.floats(24, i -> (i == 4 ? 64 : 1) * noise.next()))
                .limit(1200)
                .toList();
        FrameSplit rescaled =
                FrameSplit.holdingOut(Pool.of(stream.definition(), List.of(frames)), Instant.EPOCH, Set.of());
        FrameSplit plain = FrameSplit.holdingOut(Pool.of(frames), Instant.EPOCH, Set.of());
        Model generator = learner().generator(stream, rescaled, UNUSED, 1, Progress.SILENT);
        Model matcher = learner().matcher(stream, rescaled, rescaled, UNUSED, 1, Progress.SILENT);

        // In its own units the large value would have a 64th of its spread.
        assertThat(List.of(Gate.judge(generator, generator, null, plain), Gate.judge(matcher, matcher, plain, plain)))
                .allSatisfy(verdict -> assertThat(
                                verdict.orElseThrow().rivalScores().get("spread"))
                        .isBetween(0.75, 1.25));
    }

    @Test
    void emptyAndWildFramesAreLeftOut() {
        List<float[]> frames = new ArrayList<>(clusters(stream(NODES, "coupling: ot", 1), 40, 3));
        Arrays.fill(frames.get(0), Float.NaN);
        frames.get(1)[5] = 1e12f;
        frames.get(2)[5] = Float.NaN;

        List<float[]> training = FrameSplit.of(Pool.of(frames)).training();

        assertThat(training.subList(1, training.size())).isEqualTo(frames.subList(3, 40));
        assertThat(training.get(0)).startsWith(Arrays.copyOf(frames.get(2), 5)).doesNotContain(Float.NaN);
        assertThatThrownBy(() -> FrameSplit.of(Pool.of(frames.subList(0, 1))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("1 frames and none with one");
    }

    @ParameterizedTest
    @CsvSource({"residual, 0", "gnn, 0", "unet, 0", "snn, 1"})
    void theKernelsRunEachNetworkAsPyTorchDoes(String network, int order) {
        SignalStream stream =
                stream(order == 0 ? NODES : EDGES, "steps: 1, coordinates: standard, network: " + network, 30);
        VelocityNetwork trained = generator(stream, 1).transport().network();
        Tensor state = new Noise(1).tensor(1, 3, stream.coefficients());
        double[] times = {0, 0.3, 0.9};

        try (NDManager manager = Devices.manager();
                ArrayOps arrays = ArrayOps.open()) {
            DjlOps torch = new DjlOps(
                    manager,
                    new Staging(),
                    tensor -> DjlOps.upload(manager, tensor),
                    matrix -> DjlOps.upload(manager, matrix));
            NDArray expected = trained.apply(
                    torch,
                    torch.input(state),
                    torch.input(trained.timeEmbedding().at(times)));

            assertThat(expected.abs().mean().getFloat()).isGreaterThan(0.01f);
            assertThat(trained.apply(arrays, state, trained.timeEmbedding().at(times))
                            .toArray())
                    .containsExactly(expected.toFloatArray(), within(1e-4f));
        }
    }

    private static Learner learner() {
        return Devices.learner();
    }

    private static Model generator(SignalStream stream, long seed) {
        return learner()
                .generator(stream, FrameSplit.of(Pool.of(clusters(stream, 600, 3))), UNUSED, seed, Progress.SILENT);
    }

    private static SignalStream stream(String domain, String flow, int iterations) {
        StreamDefinition definition = StreamDefinition.parse(
                "{name: s, domain: %s, channels: 2, generate: {}, match: {to: t}, flow: {%s, training: {width: 48, batch: 64, learningRate: 0.01, iterations: %d}}}"
                        .formatted(domain, flow, iterations));
        List<Integer> sides = definition.domain().grid();
        return SignalStream.of(
                definition,
                new Grid(sides.get(0), sides.get(1), false, definition.domain().fills())
                        .domain(definition.domain().order(), true));
    }

    /** A third about −level, and the rest about level, in every value. */
    private static List<float[]> clusters(SignalStream stream, int count, double level) {
        Noise noise = new Noise(count);
        return IntStream.range(0, count)
                .mapToObj(i -> Tensor.of(1, 1, stream.values(), j -> (i % 3 == 0 ? -level : level) + 0.2 * noise.next())
                        .data())
                .toList();
    }

    /** One Gaussian with the clusters' variance would put 10% in the small one and 22% in the large one. */
    private static double shareIn(float[][] frames, double level) {
        return Arrays.stream(frames)
                        .filter(frame -> Math.abs(IntStream.range(0, frame.length)
                                                .mapToDouble(i -> frame[i])
                                                .average()
                                                .orElseThrow()
                                        - level)
                                < 1)
                        .count()
                / (double) frames.length;
    }
}
