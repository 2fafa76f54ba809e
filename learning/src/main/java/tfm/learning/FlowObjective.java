package tfm.learning;

import ai.djl.ndarray.NDArray;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Ahead;
import tfm.core.flow.Interpolant;
import tfm.core.flow.Noise;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.Features;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/** The flow matching loss on the errors of a trained encoder, with each mode weighted by its variance. */
final class FlowObjective implements Objective {
    private static final int STATISTICS_BATCHES = 48;
    private static final int VALIDATION_BATCHES = 24;
    private static final double LARGEST_ERROR = 20;

    private final SignalStream stream;
    private final Encoder encoder;
    private final Optimization optimization;
    private final Iterator<Example> training;
    private final ResidualFlow flow;
    private final Interpolant interpolant;
    private final List<Example> validation;

    private record Errors(Tensor standardized, Tensor context) {}

    private record Example(Interpolant.Point point, Tensor context) {}

    /** It starts from the serving flow, with that flow's whitening, unless the errors have changed too much for it. */
    FlowObjective(SignalStream stream, Encoder encoder, @Nullable ResidualFlow serving, Batches batches) {
        this.stream = stream;
        this.encoder = encoder;
        optimization = Optimization.forForecasts(batches.stepsInAnEpoch());
        List<List<Origin>> sample =
                Stream.generate(batches::nextTraining).limit(STATISTICS_BATCHES).toList();
        ResidualStatistics fresh = ResidualStatistics.of(
                stream.basis(),
                Ahead.of(
                                stream.values(),
                                sample.size(),
                                i -> errors(sample.get(i), encoder.features().at(sample.get(i))).standardized)
                        .toList());
        flow = serving != null && serving.statistics().resembles(fresh)
                ? new ResidualFlow(stream, serving.statistics(), serving.parameters())
                : new ResidualFlow(
                        stream, fresh, Parameters.initial(batches.random().nextLong()));
        interpolant = new Interpolant(flow.path());
        validation = Split.thinned(batches.validation(), VALIDATION_BATCHES).stream()
                .map(origins -> example(origins, encoder.features().at(origins), batches.random()))
                .toList();
        training = batches.ahead(
                (origins, random) -> example(origins, encoder.features().upsetAt(origins, random), random));
    }

    @Override
    public Optimization optimization() {
        return optimization;
    }

    /** The flow with trained parameters. */
    ResidualFlow flow(Parameters parameters) {
        return new ResidualFlow(stream, flow.statistics(), parameters);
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
        ResidualFlow candidate = flow(parameters);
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
        T condition = flow.condition(ops, ops.input(example.context));
        T slope = flow.slope(
                ops,
                ops.input(example.point.state()),
                ops.input(ResidualFlow.CLOCK.at(example.point.times())),
                condition);
        T miss = ops.add(slope, ops.input(example.point.slope().map(value -> -value)));
        return ops.multiply(miss, ops.weight(flow.statistics().deviation()));
    }

    private Example example(List<Origin> origins, Features.Batch inputs, RandomGenerator random) {
        Errors errors = errors(origins, inputs);
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor finish = flow.finish(ops, errors.standardized);
            Tensor start = new Noise(random.nextLong()).tensor(finish.elements(), finish.batch(), finish.width());
            return new Example(interpolant.between(start, finish, random), errors.context);
        }
    }

    /** An unknown future has no error. */
    private Errors errors(List<Origin> origins, Features.Batch inputs) {
        Tensor future = encoder.features().future(origins, inputs);
        try (ArrayOps ops = ArrayOps.open()) {
            Encoder.Output<Tensor> output = encoder.apply(ops, inputs);
            Tensor errors = Tensor.of(future.elements(), future.batch(), future.width(), i -> {
                double error = (future.data()[i] - output.center().data()[i])
                        * Math.exp(-output.logScale().data()[i]);
                return Double.isNaN(error) ? 0 : Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, error));
            });
            Tensor context = output.context();
            return new Errors(
                    errors, new Tensor(context.elements(), context.batch(), context.width(), context.toArray()));
        }
    }
}
