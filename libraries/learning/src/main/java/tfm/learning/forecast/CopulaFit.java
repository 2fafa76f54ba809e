package tfm.learning.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.dependence.ResidualFlow;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.optimizer.Objective;

/** Fits what goes together: first a variance for each mode of the normal scores and a mixing of the values, and then the flow from there. */
final class CopulaFit {
    /** More passes than this over the origins only memorize them. */
    private static final int EPOCHS = 15;

    /** The flow is most of a forecast's time, so it must lower the loss by at least this share. */
    private static final double LEAST_GAIN = 0.003;

    private static final int FEWEST_STEPS = 200;

    /** So many scores of each step give their 90% band to about 1%. */
    private static final int MEASURED_SCORES = 20_000;

    private static final int MEASURED_ORIGINS = 32;

    private final Batches batches;
    private final Function<Origin, Marginals> forecast;
    private final List<NormalScores> trainingScores;
    private final ResidualStatistics statistics;
    private final @Nullable Tensor mixing;

    /** A flow needs more origins than a Gaussian. */
    CopulaFit(Batches batches, Function<Origin, Marginals> forecast, List<Origin> origins, boolean forFlow) {
        this.batches = batches;
        this.forecast = forecast;
        trainingScores = NormalScores.of(batches.stream(), forecast, origins, forFlow ? 3 : 1);
        int size = batches.size();
        statistics = ResidualStatistics.of(
                batches.stream().basis(),
                IntStream.iterate(0, from -> from < trainingScores.size(), from -> from + size)
                        .mapToObj(from -> NormalScores.stacked(
                                trainingScores.subList(from, Math.min(trainingScores.size(), from + size)),
                                NormalScores::scores))
                        .toList());
        mixing = MixingFit.of(batches.stream(), statistics, trainingScores);
    }

    Copula gaussian(SignalStream stream) {
        return Copula.of(stream, statistics, null).mixedBy(mixing);
    }

    /** Gaussian, unless the flow validates better. It goes on from an earlier flow whose whitening still suits the scores. */
    Copula fit(SignalStream stream, @Nullable ResidualFlow earlier, StageTrainer training, double from, double to) {
        ResidualFlow serving = earlier != null && earlier.statistics().resembles(statistics) ? earlier : null;
        if (stream.recipe(Task.FORECAST).steps() == 0 || (serving == null && !training.hasTime(to))) {
            return gaussian(stream);
        }
        ResidualStatistics used = serving == null ? statistics : serving.statistics();
        Parameters untrained = Copula.flowOf(
                        stream, used, Parameters.initial(batches.random().nextLong()))
                .parameters();
        Objective objective = new FlowObjective(
                stream,
                used,
                serving == null ? untrained : serving.parameters(),
                trainingScores,
                NormalScores.of(stream, forecast, batches.split().validation(), 1),
                batches);
        Parameters trained = training.run(
                        objective,
                        "flow",
                        Math.max(FEWEST_STEPS, 2L * EPOCHS * trainingScores.size() / batches.size()),
                        1,
                        from,
                        to)
                .parameters();
        return objective.validate(trained)
                        < (1 - Math.max(LEAST_GAIN, batches.minimumImprovement())) * objective.validate(untrained)
                ? standardized(Copula.of(stream, used, trained).mixedBy(mixing))
                : gaussian(stream);
    }

    /** A flow of a few solver steps does not draw exactly normal scores, so its draws' quantiles are measured. */
    private Copula standardized(Copula copula) {
        List<Origin> origins = Subsample.evenly(batches.split().validation(), MEASURED_ORIGINS);
        int members = 1 + MEASURED_SCORES / origins.size() / batches.stream().values();
        List<float[][][]> draws = Prefetcher.of(
                        batches.stream().values(),
                        origins.size(),
                        i -> copula.scores(origins.get(i), forecast.apply(origins.get(i)), members, new Noise(i)))
                .toList();
        Tensor drawn = new Tensor(copula.drawn().elements(), 1, Knots.COUNT);
        IntStream.range(0, drawn.elements()).forEach(step -> {
            double[] sorted = draws.stream()
                    .flatMap(Arrays::stream)
                    .flatMapToDouble(
                            path -> IntStream.range(0, path[step].length).mapToDouble(i -> path[step][i]))
                    .sorted()
                    .toArray();
            IntStream.range(0, Knots.COUNT)
                    .forEach(knot ->
                            drawn.set(step, 0, knot, (float) sorted[(int) (Knots.level(knot) * sorted.length)]));
        });
        return copula.with(copula.modeSpread(), drawn);
    }
}
