package tfm.learning.forecast;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import tfm.core.Prefetcher;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.forecast.linear.Effort;

/**
 * What followed one origin, as {@code Φ⁻¹(F(reading))} under its forecast. An unknown reading gets an independent score.
 *
 * @param scores as [value, 1, step]
 * @param condition what the flow sees of that forecast
 */
record NormalScores(Tensor scores, Tensor condition) {

    /** Of so many times as many origins as a measurement takes. They stay in memory for the whole fit. */
    static List<NormalScores> of(
            SignalStream stream, Function<Origin, Marginals> forecast, List<Origin> origins, int times) {
        int horizon = stream.definition().requireForecast().horizon();
        List<Origin> some = Subsample.evenly(origins, times * Effort.MEASURE.origins((long) stream.values() * horizon));
        return Prefetcher.of(
                        stream.values(),
                        some.size(),
                        i -> of(forecast.apply(some.get(i)), some.get(i), new SplittableRandom(i)))
                .toList();
    }

    private static NormalScores of(Marginals marginals, Origin origin, SplittableRandom random) {
        Noise noise = new Noise(random.nextLong());
        Tensor scores = new Tensor(marginals.knots().elements(), 1, marginals.steps().length);
        for (int step = 0; step < scores.width(); step++) {
            float[] frame = origin.future(step);
            for (int value = 0; value < scores.elements(); value++) {
                scores.set(
                        value,
                        0,
                        step,
                        frame == null || Float.isNaN(frame[value])
                                ? noise.next()
                                : marginals.score(value, step, frame[value], random));
            }
        }
        return new NormalScores(scores, Copula.condition(marginals));
    }

    /** One tensor of each origin, as the items of a batch. */
    static <T> Tensor stacked(List<T> origins, Function<T, Tensor> part) {
        Tensor first = part.apply(origins.get(0));
        Tensor all = new Tensor(first.elements(), origins.size(), first.width());
        for (int item = 0; item < origins.size(); item++) {
            float[] own = part.apply(origins.get(item)).data();
            for (int value = 0; value < first.elements(); value++) {
                System.arraycopy(own, value * first.width(), all.data(), all.offset(value, item), first.width());
            }
        }
        return all;
    }
}
