package tfm.learning.forecast.linear;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tfm.core.definition.Durations;
import tfm.core.forecast.covariate.CovariateReader;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.linear.Detrending;
import tfm.core.history.ArrayHistory;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Fits what each covariate does: first to all values alike, and then to each value that clearly answers in another way. */
final class EffectsFit {

    /** The inner knots, among the numbers above the lowest. Most days have no rain, and a few have a lot. */
    private static final double[] LEVELS = {0.3, 0.6, 0.9};

    /** Of its squared error, which a value's own effect must explain. */
    private static final double LEAST_OWN_GAIN = 0.02;

    private EffectsFit() {}

    static List<Effect> of(Detrending plain, List<ArrayHistory> series, Origins origins) {
        SignalStream stream = plain.stream();
        int declared = stream.definition().covariates().size();
        // Paydays come on any weekday, so beside the profile of the days a month is an effect, as the weather is.
        boolean monthly = plain.profiles().hasDays()
                && stream.definition().requireForecast().knownSeasons().contains(Durations.MONTH);
        if (declared == 0 && !monthly) {
            return List.of();
        }
        List<double[]> numbers = IntStream.range(0, declared + (monthly ? 1 : 0))
                .mapToObj(covariate -> covariate < declared
                        ? numbers(stream, series, covariate)
                        : IntStream.rangeClosed(1, CovariateReader.LAST_DAY)
                                .asDoubleStream()
                                .toArray())
                .toList();
        List<Effect> off = IntStream.range(0, numbers.size())
                .mapToObj(covariate -> covariate < declared ? knots(numbers.get(covariate)) : numbers.get(covariate))
                .map(knots -> Effect.off(Tensor.floats(knots.length, knot -> knots[knot])))
                .toList();
        List<EffectSample> samples = EffectSample.of(plain, series, off);
        boolean multiplies = stream.definition().kind().multiplies();
        // The weather lasts for a day, so no day may be in two folds.
        long day = plain.profiles().hasDays()
                ? Duration.ofDays(1).dividedBy(stream.definition().requirePeriod())
                : 0;
        Folds folds = new Folds(
                (int) Math.max(
                        day,
                        Folds.interleaved(origins.all().size(), origins.horizon())
                                .blockLength()),
                1);
        double[][] shared = new EffectRegression(samples, multiplies, folds, origins.minimumImprovement())
                .fit(off.stream()
                        .map(effect -> new double[Math.max(0, effect.knots().length - 1)])
                        .toArray(double[][]::new));
        Map<Integer, List<EffectSample>> byValue = samples.stream().collect(Collectors.groupingBy(EffectSample::value));
        double ownGain =
                Math.max(LEAST_OWN_GAIN, Luck.gain(Luck.independent(origins.usable().length, origins.horizon())));
        List<double[][]> own = origins.map(
                IntStream.range(0, stream.values()).toArray(),
                value -> new EffectRegression(byValue.getOrDefault(value, List.of()), multiplies, folds, ownGain)
                        .fit(shared));
        return IntStream.range(0, off.size())
                .mapToObj(covariate -> effect(
                        off.get(covariate),
                        own.stream().map(rises -> rises[covariate]).toList(),
                        numbers.get(covariate),
                        multiplies))
                .toList();
    }

    /** From each value's rises. The heights are moved so that on the training frames the mean factor is 1, or the mean offset 0. */
    private static Effect effect(Effect off, List<double[]> rises, double[] numbers, boolean multiplies) {
        int knots = off.knots().length;
        if (knots < 2) {
            return off;
        }
        int values = rises.stream().allMatch(one -> Arrays.equals(one, rises.get(0))) ? 1 : rises.size();
        Effect raw = new Effect(
                off.knots(),
                Tensor.of(
                        values,
                        1,
                        knots,
                        i -> Arrays.stream(rises.get(i / knots), 0, i % knots).sum()));
        int count = Math.min(numbers.length, Math.max(100, Effort.MEASURE.numbers() / values));
        float[] positions =
                Tensor.floats(count, i -> raw.position((float) numbers[(int) ((i + 0.5) * numbers.length / count)]));
        float[] means = Tensor.floats(values, value -> {
            double mean = IntStream.range(0, count)
                    .mapToDouble(i -> raw.height(value, positions[i]))
                    .map(height -> multiplies ? Math.exp(height) : height)
                    .average()
                    .orElseThrow();
            return multiplies ? Math.log(mean) : mean;
        });
        return new Effect(
                off.knots(), Tensor.of(values, 1, knots, i -> raw.heights().data()[i] - means[i / knots]));
    }

    /** Those that are known at the training frames, ascending. */
    private static double[] numbers(SignalStream stream, List<ArrayHistory> series, int covariate) {
        long width = stream.definition().covariates().get(covariate).perElement() ? stream.values() : 1;
        double share = (double) Effort.MEASURE.numbers()
                / width
                / series.stream().mapToLong(ArrayHistory::size).sum();
        SplittableRandom random = new SplittableRandom(0);
        return series.stream()
                .flatMap(history -> {
                    CovariateReader reader = new CovariateReader(stream, history);
                    return IntStream.range(0, history.size())
                            .filter(frame -> random.nextDouble() < share)
                            .mapToObj(frame -> reader.at(covariate, history.slot(frame)));
                })
                .flatMapToDouble(all -> IntStream.range(0, all.length).mapToDouble(i -> all[i]))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
    }

    private static double[] knots(double[] sorted) {
        double[] above =
                Arrays.stream(sorted).filter(number -> number > sorted[0]).toArray();
        return above.length == 0
                ? above
                : DoubleStream.concat(
                                DoubleStream.of(sorted[0], above[above.length - 1]),
                                Arrays.stream(LEVELS).map(level -> above[(int) (level * above.length)]))
                        .distinct()
                        .sorted()
                        .toArray();
    }
}
