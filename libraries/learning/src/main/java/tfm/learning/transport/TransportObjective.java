package tfm.learning.transport;

import ai.djl.ndarray.NDArray;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import tfm.core.Prefetcher;
import tfm.core.definition.Aggregate;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.flow.Interpolant;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.transport.Endpoints;
import tfm.core.transport.Transport;
import tfm.core.transport.VelocityNetwork;
import tfm.learning.djl.DjlOps;
import tfm.learning.optimizer.FlowLoss;
import tfm.learning.optimizer.Objective;

/** The {@link FlowLoss} over the pairs of a coupling, shaped [1, batch, coefficient], in which each coefficient counts by its importance. */
final class TransportObjective implements Objective {
    /** Enough to rank the parameters of a flow, at a small part of the cost of the paper's 1,000. */
    private static final int VALIDATION_STEPS = 25;

    private static final int VALIDATION_FRAMES = 256;

    private static final int VALIDATION_BATCHES = 8;

    private final Transport first;
    private final Recipe recipe;
    private final FlowLoss loss;

    private final Interpolant interpolant;
    private final SplittableRandom random;
    private final MinibatchCoupling.Sides validation;
    private final List<Interpolant.Point> validationPoints;

    private final Iterator<Interpolant.Point> training;

    /** @param trained whether the start has been trained, so that it keeps its correlation and its parameters */
    TransportObjective(
            SignalStream stream,
            Transport start,
            boolean trained,
            MinibatchCoupling.Sides training,
            MinibatchCoupling.Sides validation,
            long seed) {
        Task task = start.task();
        Endpoints ends = start.ends();
        this.validation = validation;
        recipe = stream.recipe(task);
        random = new SplittableRandom(seed);
        loss = new FlowLoss(ends.importance());
        MinibatchCoupling coupling = new MinibatchCoupling(stream, recipe, ends, training, random);
        first = new Transport(
                stream,
                task,
                ends,
                trained ? start.correlation() : coupling.correlation(),
                ends.target(),
                trained ? start.network().parameters() : Parameters.initial(random.nextLong()));
        interpolant = new Interpolant(first.path());
        MinibatchCoupling unseen = new MinibatchCoupling(stream, recipe, ends, validation, random);
        validationPoints = Stream.generate(() -> example(unseen).get())
                .limit(stopsOnDistance() ? 0 : VALIDATION_BATCHES)
                .toList();
        this.training = new Prefetcher<>(stream.coefficients(), Stream.generate(() -> example(coupling)));
    }

    /** The flow with trained parameters. */
    Transport transport(Parameters parameters) {
        return first.with(parameters, recipe.steps());
    }

    @Override
    public Parameters start() {
        return first.network().parameters();
    }

    @Override
    public NDArray loss(DjlOps ops) {
        return loss.of(ops, first.network().field(), training.next());
    }

    @Override
    public double validate(Parameters parameters) {
        if (stopsOnDistance()) {
            return compare(parameters).map(Comparison::w1).orElse(Double.NaN);
        }
        VelocityNetwork network = transport(parameters).network();
        return Aggregate.MEAN.of(validationPoints.size(), i -> {
            try (ArrayOps ops = ArrayOps.open()) {
                return loss.of(ops, network.field(), validationPoints.get(i));
            }
        });
    }

    /** What the flow makes of the validation sources, against the validation targets. Empty if it is not finite. */
    Optional<Comparison> compare(Parameters parameters) {
        Transport flow = first.with(parameters, VALIDATION_STEPS);
        int count = flow.affordable(VALIDATION_FRAMES);
        float[][] sources = first.task() == Task.GENERATE
                ? validation.sources(count)
                : Subsample.evenly(List.of(validation.sources()), count).toArray(float[][]::new);
        return Comparison.ofFinite(
                flow.carry(sources, 0, 0),
                Subsample.evenly(List.of(validation.targets()), VALIDATION_FRAMES)
                        .toArray(float[][]::new));
    }

    /**
     * The loss is the steadier guide, and also rises when frames are memorized. But the paper stops early on W1, and the
     * loss of one full plan says little about another on fewer frames.
     */
    private boolean stopsOnDistance() {
        return recipe.style() == Recipe.Style.PAPER || recipe.coupling() == Recipe.Coupling.OT_FULL;
    }

    private Supplier<Interpolant.Point> example(MinibatchCoupling from) {
        Supplier<MinibatchCoupling.Pairs> batch = from.next();
        RandomGenerator own = random.split();
        return () -> {
            MinibatchCoupling.Pairs pairs = batch.get();
            return interpolant.between(pairs.start(), pairs.finish(), own);
        };
    }
}
