package tfm.learning.forecast;

import ai.djl.ndarray.NDArray;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tfm.core.flow.Interpolant;
import tfm.core.flow.Noise;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.Optimization;

/** The flow matching loss on normal scores, with each mode weighted by its variance. */
final class FlowObjective implements Objective {
    private static final int VALIDATION_BATCHES = 24;

    private final SignalStream stream;
    private final ResidualFlow flow;
    private final Tensor marginalDeviation;
    private final Interpolant interpolant;
    private final Optimization optimization;
    private final Iterator<Example> training;
    private final List<Example> validation;

    private record Example(Interpolant.Point point, Tensor condition) {}

    FlowObjective(
            SignalStream stream,
            ResidualStatistics statistics,
            Parameters start,
            List<NormalScores> trainingScores,
            List<NormalScores> held,
            Batches batches) {
        this.stream = stream;
        flow = new ResidualFlow(stream, statistics, start);
        marginalDeviation =
                statistics.marginalDeviation(stream.basis(), Tensor.floats(stream.coefficients(), i -> 1), null);
        interpolant = new Interpolant(flow.path());
        int size = Math.max(1, batches.size() / 2);
        optimization = Optimization.forForecasts(trainingScores.size());
        int count = Math.min(VALIDATION_BATCHES * size, 4 * held.size());
        validation = IntStream.iterate(0, from -> from < count, from -> from + size)
                .mapToObj(from -> example(
                        IntStream.range(from, from + size)
                                .mapToObj(i -> held.get(i * held.size() / count % held.size()))
                                .toList(),
                        batches.random()))
                .toList();
        training = batches.ahead(random -> example(
                random.ints(size, 0, trainingScores.size())
                        .mapToObj(trainingScores::get)
                        .toList(),
                random));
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
        ResidualFlow candidate = new ResidualFlow(stream, flow.statistics(), parameters);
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
        T velocity = flow.velocity(
                ops,
                ops.input(example.point.state()),
                ops.input(ResidualFlow.TIME_EMBEDDING.at(example.point.times())),
                condition);
        T miss = ops.add(velocity, ops.input(example.point.velocity().map(value -> -value)));
        return ops.multiply(miss, ops.weight(flow.statistics().deviation()));
    }

    /** The copula divides its draws by their deviation under the Gaussian start, so the targets are multiplied by it. */
    private Example example(List<NormalScores> origins, RandomGenerator random) {
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor finish = flow.finish(
                    ops, ops.multiply(NormalScores.stacked(origins, NormalScores::scores), marginalDeviation));
            Tensor start = new Noise(random.nextLong()).tensor(finish.elements(), finish.batch(), finish.width());
            return new Example(
                    interpolant.between(start, finish, random), NormalScores.stacked(origins, NormalScores::condition));
        }
    }
}
