package tfm.learning.forecast;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import tfm.core.Prefetcher;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.forecast.quantile.QuantileNetwork;
import tfm.core.network.Parameters;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.Optimization;

/**
 * The pinball loss {@code (τ − [y < q]) (y − q)} of the nine quantiles, where one beyond a bound counts as the bound. Nine
 * quantiles cannot tell a share of 0.2% from one of 1%, and on sparse counts those make up the totals. So where readings
 * are often at a bound, the log loss of that event is added.
 */
final class QuantileObjective implements Objective {
    private static final float BOUND_WEIGHT = 0.5f;

    /** Of the validation readings, from which a bound counts as often reached. */
    private static final double OFTEN = 0.005;

    private static final int SEGMENTS = Knots.COUNT - 1;
    private static final Tensor LEVELS = Tensor.of(1, 1, Knots.COUNT, Knots::level);
    private static final Tensor LOWER = Tensor.of(1, Knots.COUNT, SEGMENTS, i -> i / SEGMENTS == i % SEGMENTS ? 1 : 0);
    private static final Tensor UPPER =
            Tensor.of(1, Knots.COUNT, SEGMENTS, i -> i / SEGMENTS == i % SEGMENTS + 1 ? 1 : 0);
    private static final Tensor LEAST_SHARE = Tensor.of(1, 1, SEGMENTS, segment -> segment == 0 ? -100 : 0);
    private static final Tensor MOST_SHARE = Tensor.of(1, 1, SEGMENTS, segment -> segment == SEGMENTS - 1 ? 100 : 1);
    private static final Tensor SCORE_STEPS =
            Tensor.of(1, SEGMENTS, 1, segment -> Knots.score(segment + 1) - Knots.score(segment));

    private final QuantileModel model;
    private final QuantileNetwork network;
    private final Batches batches;
    private final Iterator<QuantileExamples.Example> training;
    private final List<QuantileExamples.Example> validation;
    private final List<Bound> bounds;

    /** The loop and its caller both ask about the start and about the best, and a validation costs as much as dozens of steps. */
    private final IdentityHashMap<Parameters, Double> validated = new IdentityHashMap<>();

    /** One that readings can pile up at. */
    private enum Bound {
        FLOOR,
        CEILING;

        Tensor of(QuantileExamples.Example example) {
            return this == FLOOR ? example.floor() : example.ceiling();
        }

        boolean holds(QuantileExamples.Example example, int cell) {
            return example.truth().data()[cell] == of(example).data()[cell];
        }

        /** 1 where the reading lies at or below it, so that Φ of its normal score is the chance of what happened, and otherwise −1. */
        int sign(QuantileExamples.Example example, int cell) {
            return holds(example, cell) == (this == FLOOR) ? 1 : -1;
        }
    }

    QuantileObjective(
            QuantileModel model,
            Parameters start,
            Batches batches,
            Iterator<QuantileExamples.Example> training,
            List<QuantileExamples.Example> validation) {
        this.model = model;
        this.batches = batches;
        this.training = training;
        this.validation = validation;
        network = network(start);
        bounds = Arrays.stream(Bound.values())
                .filter(bound -> validation.stream()
                                .flatMapToInt(example -> IntStream.range(
                                                0, example.truth().size())
                                        .filter(cell -> example.weights().data()[cell] > 0)
                                        .map(cell -> bound.holds(example, cell) ? 1 : 0))
                                .average()
                                .orElse(0)
                        > OFTEN)
                .toList();
    }

    @Override
    public Parameters start() {
        return network.parameters();
    }

    @Override
    public Optimization optimization() {
        return Optimization.forForecasts(batches.split().training().size());
    }

    @Override
    public double chance() {
        return batches.minimumImprovement();
    }

    @Override
    public NDArray loss(DjlOps ops) {
        QuantileExamples.Example example = training.next();
        NDArray knots = network.apply(ops, example.inputs());
        NDArray bounded = knots;
        for (Bound bound : bounds) {
            NDArray at = ops.input(bound.of(example));
            bounded = bound == Bound.FLOOR ? bounded.maximum(at) : bounded.minimum(at);
        }
        NDArray miss = ops.input(example.truth()).sub(bounded);
        NDArray weights = ops.input(example.weights());
        NDArray loss = miss.mul(ops.weight(LEVELS))
                .add(Activation.relu(miss.neg()))
                .mul(weights)
                .sum()
                .mul(ops.constant(2f / Knots.COUNT));
        for (Bound bound : bounds) {
            loss = loss.sub(logChance(ops, knots, example, bound)
                    .mul(weights)
                    .mul(ops.input(example.spread()))
                    .sum()
                    .mul(ops.constant(BOUND_WEIGHT)));
        }
        return loss;
    }

    /** Of the side of a bound on which each reading lies. */
    private static NDArray logChance(DjlOps ops, NDArray knots, QuantileExamples.Example example, Bound bound) {
        // The bound's normal score, as the sum of how much of each segment lies below it.
        NDArray lower = ops.dense(knots, LOWER, null);
        NDArray shares = ops.input(bound.of(example))
                .sub(lower)
                .div(ops.dense(knots, UPPER, null).sub(lower).add(1e-6f));
        NDArray score = ops.dense(
                        shares.maximum(ops.weight(LEAST_SHARE)).minimum(ops.weight(MOST_SHARE)), SCORE_STEPS, null)
                .add(Knots.score(0));
        Tensor signs =
                Tensor.of(example.truth().elements(), example.truth().batch(), 1, cell -> bound.sign(example, cell));
        return score.mul(ops.input(signs))
                .clip(-Marginals.LARGEST_SCORE, Marginals.LARGEST_SCORE)
                .mul(ops.constant(Math.sqrt(0.5)))
                .erf()
                .add(1)
                .mul(ops.constant(0.5))
                .log();
    }

    @Override
    public double validate(Parameters parameters) {
        return validated.computeIfAbsent(parameters, this::meanLoss);
    }

    private double meanLoss(Parameters parameters) {
        QuantileNetwork candidate = network(parameters);
        List<Double> losses = Prefetcher.of(1, validation.size(), i -> {
                    QuantileExamples.Example example = validation.get(i);
                    try (ArrayOps ops = ArrayOps.open()) {
                        float[] knots = candidate.apply(ops, example.inputs()).data();
                        return IntStream.range(0, example.truth().size())
                                .filter(cell -> example.weights().data()[cell] > 0)
                                .mapToDouble(cell -> example.weights().data()[cell] * loss(example, cell, knots))
                                .sum();
                    }
                })
                .toList();
        return losses.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }

    private double loss(QuantileExamples.Example example, int cell, float[] knots) {
        float least = bounds.contains(Bound.FLOOR) ? example.floor().data()[cell] : Float.NEGATIVE_INFINITY;
        float most = bounds.contains(Bound.CEILING) ? example.ceiling().data()[cell] : Float.POSITIVE_INFINITY;
        double loss = 0;
        for (int knot = 0; knot < Knots.COUNT; knot++) {
            double miss =
                    example.truth().data()[cell] - Math.max(least, Math.min(most, knots[cell * Knots.COUNT + knot]));
            loss += (Knots.level(knot) * miss + Math.max(0, -miss)) * 2 / Knots.COUNT;
        }
        for (Bound bound : bounds) {
            double score = bound.sign(example, cell)
                    * Knots.score(knots, cell * Knots.COUNT, bound.of(example).data()[cell]);
            loss -= BOUND_WEIGHT
                    * example.spread().data()[cell]
                    * Math.log(Knots.normalLevel(Math.max(-Marginals.LARGEST_SCORE, score)));
        }
        return loss;
    }

    private QuantileNetwork network(Parameters parameters) {
        return Objects.requireNonNull(model.with(parameters).network());
    }
}
