package tfm.learning.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.Prefetcher;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.forecast.linear.Effort;

/** Finds how far each step's distribution must be stretched for its 90% band to cover 90% of the validation readings. */
final class SpreadFit {

    /** With so many readings, a step's own factor counts as much as that of all steps. */
    private static final double STEP_DOUBT = 1000;

    /** With so many independent readings, half of the correction is made. */
    private static final double DOUBT = 10;

    private static final float EDGE = (float) Knots.normalScore(0.95);

    private SpreadFit() {}

    /** Given how many of the origins lie a horizon apart. */
    static float[] of(
            SignalStream stream, Function<Origin, Marginals> forecast, List<Origin> validation, double independent) {
        int horizon = stream.definition().requireForecast().horizon();
        List<Origin> origins = Subsample.evenly(validation, Effort.MEASURE.origins(2L * stream.values() * horizon));
        List<double[][]> needed = Prefetcher.of(
                        stream.values(),
                        origins.size(),
                        i -> needed(forecast.apply(origins.get(i)), origins.get(i), new SplittableRandom(i)))
                .toList();
        double[][] steps = IntStream.range(0, horizon)
                .mapToObj(step -> needed.stream()
                        .flatMapToDouble(own -> Arrays.stream(own[step]))
                        .toArray())
                .toArray(double[][]::new);
        double[] all = Arrays.stream(steps).flatMapToDouble(Arrays::stream).toArray();
        double pooled = covering(all);
        double readings = independent * all.length / origins.size() / horizon;
        return Tensor.floats(horizon, step -> {
            double own = steps[step].length / (steps[step].length + STEP_DOUBT);
            return Math.pow(
                    Math.pow(covering(steps[step]), own) * Math.pow(pooled, 1 - own), readings / (readings + DOUBT));
        });
    }

    /** For each step, the stretch that would just take in each reading. A band that reaches a bound cannot miss on that side, and is left out. */
    private static double[][] needed(Marginals marginals, Origin origin, RandomGenerator random) {
        return Arrays.stream(marginals.steps())
                .mapToObj(step -> Stream.ofNullable(origin.future(step))
                        .flatMapToDouble(frame -> IntStream.range(0, frame.length)
                                .filter(value -> marginals.isClear(value, step))
                                .mapToDouble(value -> {
                                    float median = marginals.at(value, step, 0);
                                    double miss = marginals.kind().latent(frame[value], random) - median;
                                    return miss / (marginals.at(value, step, miss > 0 ? EDGE : -EDGE) - median);
                                }))
                        .filter(Double::isFinite)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double covering(double[] needed) {
        Arrays.sort(needed);
        return needed.length == 0 ? 1 : Math.max(1e-3, needed[(int) (0.9 * needed.length)]);
    }
}
