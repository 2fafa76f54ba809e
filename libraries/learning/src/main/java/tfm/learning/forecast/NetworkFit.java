package tfm.learning.forecast;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.quantile.QuantileNetwork;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.learning.forecast.linear.CrossFit;
import tfm.learning.optimizer.Objective;
import tfm.learning.optimizer.TrainingLoop;

/** Trains the quantile network: first on the older origins, judged by the newest, and then briefly on all of them. */
final class NetworkFit {
    /** Seeing each reading more often than this, from each part of the horizon, only memorizes it, so a short series is fitted quickly. */
    private static final int VIEWS = 100;

    private static final int FEWEST_STEPS = 600;
    static final int VALIDATION_BATCHES = 24;

    /** The most closing steps as a share of the others, their learning rate as a share of the peak, and the share of their origins that are the newest. */
    private static final double CLOSING_SHARE = 0.25;

    private static final int FEWEST_CLOSING_STEPS = 50;

    private final CrossFit linear;
    private final Batches batches;
    private final StageTrainer training;
    private final QuantileExamples examples;
    private final List<QuantileExamples.Example> validation;
    private final double stepsInAnEpoch;

    /**
     * What a fit gave; all are null if the network does harm.
     *
     * @param checkpoint for a later fit to go on from
     * @param validated the same as it would serve; it has not trained on the validation frames
     * @param finalWeights has
     */
    record Result(
            @Nullable Parameters checkpoint,
            @Nullable Parameters validated,
            @Nullable Parameters finalWeights) {
        static final Result OFF = new Result(null, null, null);
    }

    NetworkFit(ScaledFit scaled, StageTrainer training) {
        linear = scaled.linear();
        batches = scaled.batches();
        this.training = training;
        examples = new QuantileExamples(scaled);
        stepsInAnEpoch = (double) batches.split().training().size()
                * batches.stream().values()
                / batches.size()
                / examples.cellsEach();
        List<Origin> origins = batches.split().validation();
        int count = VALIDATION_BATCHES * batches.size();
        // An example has only some of an origin's values and steps, so a few origins are worth taking again.
        long whole = (long) origins.size()
                * batches.stream().values()
                * batches.stream().definition().requireForecast().horizon()
                / examples.cellsEach();
        int taken = (int) Math.min(count, Math.max(1, whole));
        List<Origin> shuffled = IntStream.range(0, taken)
                .mapToObj(i -> origins.get((int) ((i + 0.5) * origins.size() / taken)))
                .toList();
        int groups = 1 + (taken - 1) / batches.size();
        validation = Prefetcher.of(
                        batches.stream().values(),
                        groups,
                        group -> examples.forValidation(
                                IntStream.iterate(group, i -> i < taken, i -> i + groups)
                                        .mapToObj(shuffled::get)
                                        .toList(),
                                new SplittableRandom(group)))
                .toList();
    }

    /** It goes on from earlier parameters only if those do better than no network. The first part ends at one share of the budget, and the second at another. */
    Result fit(@Nullable Parameters earlier, double middle, double end) {
        List<Origin> older = batches.split().training();
        Function<RandomGenerator, Origin> fromOlder = random -> older.get(random.nextInt(older.size()));
        Objective fresh = objective(Parameters.initial(batches.random().nextLong()), fromOlder);
        double without = fresh.validate(fresh.start());
        Objective objective =
                earlier != null && fresh.validate(earlier) < without ? objective(earlier, fromOlder) : fresh;
        long steps = Math.max(FEWEST_STEPS, Math.round(VIEWS * batches.parts() * stepsInAnEpoch));
        TrainingLoop.Best best = training.run(objective, "network", steps, 1, 0, middle);
        Parameters validated = best.parameters();
        // Where the linear drift has found nothing, as in noise or a random walk, the network must show a gain.
        boolean doubtful = linear.model().lacks(Part.AUTOREGRESSION);
        if (validated == fresh.start()
                || (doubtful && !(objective.validate(validated) < (1 - objective.chance()) * without))) {
            return Result.OFF;
        }
        boolean overfitted = objective.validate(QuantileNetwork.damped(validated)) < objective.validate(validated);
        UnaryOperator<Parameters> served = overfitted ? QuantileNetwork::damped : UnaryOperator.identity();
        long closing = Math.max(FEWEST_CLOSING_STEPS, Math.min(best.steps(), Math.round(CLOSING_SHARE * steps)));
        return new Result(
                validated, served.apply(validated), served.apply(closed(validated, fromOlder, closing, middle, end)));
    }

    /** After some steps on the newest origins too. */
    private Parameters closed(
            Parameters start, Function<RandomGenerator, Origin> fromOlder, long steps, double from, double to) {
        Set<Origin> trained = new HashSet<>(batches.split().training());
        List<Origin> newest = batches.split().all().stream()
                .filter(origin -> !trained.contains(origin))
                .toList();
        if (newest.isEmpty()) {
            return start;
        }
        Objective closing = objective(
                start,
                random -> random.nextDouble() < CLOSING_SHARE
                        ? newest.get(random.nextInt(newest.size()))
                        : fromOlder.apply(random));
        return training.run(closing, "network on the newest frames", steps, CLOSING_SHARE, from, to)
                .parameters();
    }

    private Objective objective(Parameters start, Function<RandomGenerator, Origin> origin) {
        return new QuantileObjective(
                linear.model(),
                start,
                batches,
                batches.ahead(random -> examples.forTraining(
                        Stream.generate(() -> origin.apply(random))
                                .limit(batches.size())
                                .toList(),
                        random)),
                validation);
    }
}
