package tfm.learning.forecast;

import ai.djl.ndarray.NDArray;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import tfm.core.definition.Aggregate;
import tfm.core.flow.Interpolant;
import tfm.core.flow.ModePath;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.ScenarioCondition;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.optimizer.FlowLoss;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.Optimization;

/** The flow matching loss from white noise to the whitened scores. Each coordinate counts alike, or the flow would learn only the widest. */
final class ScenarioObjective implements Objective {
    private static final int VALIDATION_ROWS = 40_000;

    /** Of the loss. Most of it is noise that no flow can predict. */
    private static final double CHANCE = 0.002;

    private final Function<Parameters, ScenarioNetwork> networks;
    private final ScenarioNetwork network;
    private final Interpolant interpolant;
    private final FlowLoss loss;
    private final double stepsInAnEpoch;
    private final Iterator<Example> training;
    private final List<Example> validation;

    /** An origin's state at t = 1, and what the flow sees of its forecast. */
    record End(Tensor state, ScenarioCondition condition) {}

    private record Example(Interpolant.Point point, ScenarioCondition condition) {}

    ScenarioObjective(
            Function<Parameters, ScenarioNetwork> networks,
            Parameters start,
            ModePath path,
            boolean local,
            List<End> ends,
            List<End> held,
            Batches batches) {
        this.networks = networks;
        network = networks.apply(start);
        interpolant = new Interpolant(path);
        Tensor first = ends.get(0).state;
        loss = new FlowLoss(Tensor.of(1, 1, first.width(), i -> 1));
        // A local flow sees a sample of the values, so that a step takes as long on any domain.
        int values = local ? Math.min(first.elements(), 1 + QuantileExamples.ROWS / batches.size()) : first.elements();
        int size = Math.max(1, Math.min(batches.size(), QuantileExamples.ROWS / values));
        stepsInAnEpoch = (double) ends.size() * first.elements() / size / values;
        validation = Stream.generate(() -> example(held, size, values, batches.random()))
                .limit(1 + Math.min((long) held.size() * first.elements() / values, VALIDATION_ROWS / size / values))
                .toList();
        training = batches.ahead(random -> List.of(example(ends, size, values, random)));
    }

    private ScenarioObjective(ScenarioObjective other, Parameters start) {
        networks = other.networks;
        network = networks.apply(start);
        interpolant = other.interpolant;
        loss = other.loss;
        stepsInAnEpoch = other.stepsInAnEpoch;
        training = other.training;
        validation = other.validation;
    }

    /** The same from other weights. */
    Objective from(Parameters start) {
        return new ScenarioObjective(this, start);
    }

    /** How many steps see each value of each origin once. */
    double stepsInAnEpoch() {
        return stepsInAnEpoch;
    }

    /** With full weight decay, since a flow that memorizes its origins draws too narrow bands. */
    @Override
    public Optimization optimization() {
        return new Optimization(true, 1);
    }

    @Override
    public Parameters start() {
        return network.parameters();
    }

    @Override
    public double chance() {
        return CHANCE;
    }

    @Override
    public NDArray loss(DjlOps ops) {
        Example example = training.next();
        return loss.of(ops, network.given(ops, example.condition), example.point);
    }

    @Override
    public double validate(Parameters parameters) {
        ScenarioNetwork candidate = networks.apply(parameters);
        return Aggregate.MEAN.of(validation.size(), i -> {
            try (ArrayOps ops = ArrayOps.open()) {
                return loss.of(ops, candidate.given(ops, validation.get(i).condition), validation.get(i).point);
            }
        });
    }

    private Example example(List<End> ends, int size, int count, RandomGenerator random) {
        int[] values = Subsample.stratified(count, ends.get(0).state.elements(), random);
        List<End> some = random.ints(size, 0, ends.size()).mapToObj(ends::get).toList();
        Tensor finish = Tensor.stacked(some.stream().map(End::state).toList(), values);
        Tensor start = new Noise(random.nextLong()).tensor(finish.elements(), finish.batch(), finish.width());
        return new Example(
                interpolant.between(start, finish, random),
                ScenarioCondition.stacked(some.stream().map(End::condition).toList(), values));
    }
}
