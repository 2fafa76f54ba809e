package tfm.experiments;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tfm.core.definition.Recipe;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.domain.Grid;
import tfm.core.flow.Noise;
import tfm.core.history.Scaling;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.io.StreamFiles;
import tfm.io.domain.DefinitionFile;
import tfm.io.domain.PointFile;
import tfm.io.file.InputFiles;
import tfm.io.table.Format;
import tfm.io.table.Tables;
import tfm.learning.FrameSplit;
import tfm.learning.Pool;
import tfm.learning.task.TrainingData;

/** Reads or draws the data of each experiment. The folder has a subfolder for each data set. */
public record Problems(Path data, Function<DefinitionFile, SignalStream> solver) {
    /** The size of each draw, as in the paper. */
    private static final int DRAWN = 512;

    Problem brain() {
        SignalStream stream = stream(Task.MATCH, "brain/source.yaml", Map.of());
        Function<String, List<float[]>> part = name -> frames("brain/" + name + ".npy", stream);
        Problem.Test test = new Problem.Test(
                project(stream, part.apply("source-test")), project(stream, part.apply("target-test")));
        FrameSplit targets =
                FrameSplit.validatingOn(Pool.of(part.apply("target-train")), part.apply("target-validation"));
        return problem(
                stream,
                new TrainingData.Matching(
                        FrameSplit.validatingOn(Pool.of(part.apply("source-train")), part.apply("source-validation")),
                        targets),
                draw -> test,
                Painters.nodes(stream.basis(), points("brain/positions.csv").coordinates(), 4));
    }

    /** From a divergence-free to a curl-free Matérn process on the edges of a triangulated torus. */
    Problem torus() {
        StreamDefinition definition = StreamDefinition.parse(
                "{name: torus, domain: {grid: [10, 10], wrap: true, triangles: fill, order: 1}, match: {to: curl-free}}");
        SignalStream stream = SignalStream.of(definition, new Grid(10, 10, true, true).domain(1, false));
        String matern = "{kind: matern, nu: 2.5, length: 2, variance: 30, %s: {variance: 0}}";
        return between(
                stream,
                matern.formatted("gradient"),
                matern.formatted("curl"),
                8192,
                Painters.deviations(stream.basis()));
    }

    Problem earthquakes() {
        SignalStream stream = stream(Task.GENERATE, "earthquakes/stream.yaml", Map.of());
        List<float[]> years = frames("earthquakes/frames.npy", stream);
        Problem.Test test = fromPrior(stream, years, DRAWN);
        return new Problem(
                stream,
                new TrainingData.Generating(FrameSplit.of(Pool.of(years))),
                draw -> test,
                Comparison::of,
                Optional.empty(),
                Painters.nodes(
                        stream.basis(), points("earthquakes/positions.csv").coordinates(), 4),
                "");
    }

    /** Each edge carries the mean of its two ends, standardized over the training frames. */
    Problem traffic() {
        Map<String, String> raw = Map.of("missingValues", "[]", "min", "null");
        SignalStream nodes = stream(Task.GENERATE, "pems08/stream.yaml", raw);
        Map<String, String> lifted = new HashMap<>(raw);
        lifted.putAll(Map.of("domain.order", "1", "domain.triangles", "fill"));
        SignalStream stream = stream(Task.GENERATE, "pems08/stream.yaml", lifted);
        int[] ends =
                Objects.requireNonNull(stream.domain().boundary()).transposed().columns();
        Function<String, List<float[]>> onEdges = name -> frames("pems08/generation-" + name + ".npy", nodes).stream()
                .map(frame -> Tensor.floats(
                        stream.values(), edge -> (frame[ends[2 * edge]] + frame[ends[2 * edge + 1]]) / 2.0))
                .toList();
        List<float[]> training = onEdges.apply("train");
        Scaling scaling = Scaling.of(training, stream.values());
        UnaryOperator<List<float[]>> standardized =
                frames -> frames.stream().map(scaling::standardize).toList();
        Problem.Test test = fromPrior(stream, standardized.apply(onEdges.apply("test")), DRAWN);
        return problem(
                stream,
                new TrainingData.Generating(FrameSplit.of(Pool.of(standardized.apply(training)))),
                draw -> test,
                Painters.bars(stream.basis()));
    }

    /** From an edge process that was fitted to real currents, to a curl-free one. */
    Problem ocean() {
        DefinitionFile file = DefinitionFile.readFor(
                Task.MATCH, data.resolve("ocean/stream.yaml"), Map.of("domain.modes", "500"), note -> {});
        SignalStream stream = solver.apply(file);
        return between(
                stream,
                "{variance: 0, gradient: {variance: 11.8, length: 10.36}, curl: {variance: 12.6, length: 9.53}}",
                "{variance: 0, gradient: {variance: 1, length: 10}}",
                2048,
                Painters.edges(
                        stream.basis(),
                        points("ocean/positions.csv").coordinates(),
                        file.complex().get().orElseThrow().simplices(1)));
    }

    /** One pair of signals: the indicators of the first and the last stage, each of length 1. */
    Problem singleCell() {
        SignalStream stream = stream(Task.MATCH, "single-cell/stream.yaml", Map.of("flow.training.batch", "32"));
        CellStages stages = InputFiles.blame(data, () -> new CellStages(points("single-cell/cells.csv")));
        List<float[]> first = List.of(stages.indicator(0));
        List<float[]> last = List.of(stages.indicator(stages.count() - 1));
        Problem.Test test = new Problem.Test(project(stream, first), project(stream, last));
        return new Problem(
                stream,
                new TrainingData.Matching(FrameSplit.of(Pool.of(first)), FrameSplit.of(Pool.of(last))),
                draw -> test,
                (made, truth) -> Comparison.mean(stages.scores(stream.basis().restore(made)[0])),
                Optional.of(stages.floor()),
                Painters.nodes(stream.basis(), stages.coordinates(), 1),
                stages.scores(stream.basis().restore(test.truth())[0]).stream()
                        .map(scores -> String.format(Locale.ROOT, "%.2f", scores.w1()))
                        .collect(Collectors.joining(", ", " With the exact target, the stages' own W1 are ", ".")));
    }

    /** Bytes scaled to run from −1 to 1. */
    Problem images() {
        SignalStream stream = stream(
                Task.GENERATE,
                "cifar10/stream.yaml",
                Map.of("min", "null", "max", "null", "flow.network", "unet", "flow.training.width", "16"));
        Function<String, List<float[]>> scaled = name -> frames("cifar10/" + name + ".npy", stream).stream()
                .map(frame -> Tensor.floats(frame.length, i -> frame[i] / 127.5 - 1))
                .toList();
        Problem.Test test = fromPrior(stream, scaled.apply("test"), DRAWN / 8);
        return problem(
                stream,
                new TrainingData.Generating(FrameSplit.of(Pool.of(scaled.apply("train")))),
                draw -> test,
                Painters.images(stream));
    }

    /** Matches one Gaussian process to another. Each is written as a prior. */
    private static Problem between(
            SignalStream stream, String source, String target, int trainingFrames, ContactSheet.Painter painter) {
        BiFunction<String, Integer, FrameSplit> drawn = (process, seed) ->
                FrameSplit.of(Pool.of(List.of(stream.basis().restore(draw(stream, process, trainingFrames, seed)))));
        return problem(
                stream,
                new TrainingData.Matching(drawn.apply(source, -1), drawn.apply(target, -2)),
                draw -> new Problem.Test(
                        draw(stream, source, DRAWN, 2L * draw), draw(stream, target, DRAWN, 2L * draw + 1)),
                painter);
    }

    private static float[][] draw(SignalStream stream, String process, int count, long seed) {
        Recipe recipe = StreamDefinition.parse(
                        stream.definition().toJson(), Map.of("generate", "{flow: {prior: " + process + "}}"))
                .recipe(Task.GENERATE, stream.values());
        double[] deviations = Arrays.stream(stream.priorLogVariances(recipe))
                .map(log -> Math.exp(log / 2))
                .toArray();
        Noise noise = Noise.of(seed, -1);
        return Stream.generate(() -> Tensor.floats(deviations.length, i -> deviations[i] * noise.next()))
                .limit(count)
                .toArray(float[][]::new);
    }

    private static Problem problem(
            SignalStream stream, TrainingData data, IntFunction<Problem.Test> tests, ContactSheet.Painter painter) {
        Problem.Test test = tests.apply(0);
        Comparison floor = Comparison.of(
                project(stream, Subsample.evenly(data.targetFrames(), test.sources().length)), test.truth());
        return new Problem(stream, data, tests, Comparison::of, Optional.of(floor), painter, "");
    }

    private static Problem.Test fromPrior(SignalStream stream, List<float[]> truth, int count) {
        return new Problem.Test(new float[count][stream.coefficients()], project(stream, truth));
    }

    private SignalStream stream(Task task, String definition, Map<String, String> overrides) {
        return solver.apply(DefinitionFile.readFor(task, data.resolve(definition), overrides, note -> {}));
    }

    private List<float[]> frames(String file, SignalStream stream) {
        return StreamFiles.frames(stream, data.resolve(file), note -> {});
    }

    private PointFile points(String file) {
        Path path = data.resolve(file);
        return InputFiles.blame(path, () -> new PointFile(Tables.open(path, Format.NONE, 0), Format.NONE));
    }

    static float[][] project(SignalStream stream, List<float[]> frames) {
        return stream.basis()
                .project(frames.stream().map(stream.domain()::filled).toArray(float[][]::new));
    }
}
