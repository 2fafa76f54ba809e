package tfm.learning.forecast;

import ai.djl.ndarray.NDArray;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tfm.core.flow.Interpolant;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.dependence.ResidualFlow;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.network.Parameters;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.ElementSample;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.Optimization;

/**
 * The flow matching loss on normal scores, with each mode weighted by its variance. It is taken on the elements, so that a large domain needs only a
 * sample of them. Under a truncated basis that also counts what the network pushes outside the basis.
 */
final class FlowObjective implements Objective {

    private final SignalStream stream;
    private final ResidualFlow flow;
    private final int elementsEach;
    private final Interpolant interpolant;
    private final Optimization optimization;
    private final Iterator<Example> training;
    private final List<Example> validation;

    /** An origin's state at t = 1, and what the flow sees of its forecast. */
    private record End(Tensor state, Tensor condition) {}

    /** Each tensor but the time's is shaped [value, origin, width]. */
    private record Example(Tensor seen, Tensor time, Tensor condition, Tensor minusPush) {}

    FlowObjective(
            SignalStream stream,
            ResidualStatistics statistics,
            Parameters start,
            List<NormalScores> trainingScores,
            List<NormalScores> held,
            Batches batches) {
        this.stream = stream;
        flow = Copula.flowOf(stream, statistics, start);
        Tensor marginalDeviation =
                statistics.marginalDeviation(stream.basis(), Tensor.floats(stream.coefficients(), i -> 1), null);
        interpolant = new Interpolant(flow.path());
        int size = Math.max(1, batches.size() / 2);
        elementsEach = Math.min(
                stream.basis().elements(),
                1 + (QuantileExamples.ROWS - 1) / size / stream.layout().channels());
        List<End> ends = ends(trainingScores, marginalDeviation);
        List<End> heldEnds = ends(held, marginalDeviation);
        optimization = Optimization.forForecasts(trainingScores.size());
        int count = Math.min(NetworkFit.VALIDATION_BATCHES * size, 4 * held.size());
        validation = IntStream.iterate(0, from -> from < count, from -> from + size)
                .mapToObj(from -> example(
                        IntStream.range(from, from + size)
                                .mapToObj(i -> heldEnds.get(i * held.size() / count % held.size()))
                                .toList(),
                        batches.random()))
                .toList();
        training = batches.ahead(random -> List.of(
                example(random.ints(size, 0, ends.size()).mapToObj(ends::get).toList(), random)));
    }

    @Override
    public Optimization optimization() {
        return optimization;
    }

    @Override
    public Parameters start() {
        return flow.parameters();
    }

    @Override
    public NDArray loss(DjlOps ops) {
        return miss(ops, flow, training.next()).square().mean();
    }

    @Override
    public double validate(Parameters parameters) {
        ResidualFlow candidate = Copula.flowOf(stream, flow.statistics(), parameters);
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (Example example : validation) {
            try (ArrayOps ops = ArrayOps.open()) {
                Tensor miss = miss(ops, candidate, example);
                IntStream.range(0, miss.size()).forEach(i -> squares.accept(miss.data()[i] * miss.data()[i]));
            }
        }
        return squares.getAverage();
    }

    private static <T> T miss(Ops<T> ops, ResidualFlow flow, Example example) {
        T condition = flow.condition(ops, ops.input(example.condition));
        return ops.add(
                flow.push(ops, ops.input(example.seen), ops.input(example.time), condition),
                ops.input(example.minusPush));
    }

    /** The copula divides its draws by their deviation under the Gaussian start, so the targets are multiplied by it. */
    private List<End> ends(List<NormalScores> origins, Tensor marginalDeviation) {
        return origins.stream()
                .map(origin -> {
                    try (ArrayOps ops = ArrayOps.open()) {
                        return new End(
                                flow.finish(ops, ops.multiply(origin.scores(), marginalDeviation))
                                        .copy(),
                                origin.condition());
                    }
                })
                .toList();
    }

    private Example example(List<End> origins, RandomGenerator random) {
        Tensor finish = NormalScores.stacked(origins, End::state);
        Tensor start = new Noise(random.nextLong()).tensor(finish.elements(), finish.batch(), finish.width());
        Interpolant.Point point = interpolant.between(start, finish, random);
        Basis basis = stream.basis();
        int[] elements = Subsample.stratified(elementsEach, basis.elements(), random);
        int[] values = ElementSample.values(elements, stream.layout().channels());
        Tensor synthesis = ElementSample.rows(basis.synthesis(), elements);
        try (ArrayOps ops = ArrayOps.open()) {
            return new Example(
                    ops.mix(synthesis, flow.seen(ops, point.state())).copy(),
                    ResidualFlow.TIME_EMBEDDING.at(point.times()),
                    NormalScores.stacked(origins, end -> ops.select(end.condition, values)),
                    ops.mix(
                                    synthesis,
                                    ops.multiply(
                                            point.velocity(), flow.statistics().deviation()))
                            .map(push -> -push));
        }
    }
}
