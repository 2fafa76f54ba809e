package tfm.learning.forecast.linear;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.SeasonLengths;
import tfm.core.forecast.profile.Season;
import tfm.core.forecast.quantile.Compression;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;

/**
 * Chooses the seasons. Each of some values is regressed on its last readings, and on what the seasons say of the middle of
 * the horizon. From the longest down, a season goes unless their cross-validated errors rise without it.
 * Each value has its own regression, so a cycle in a few of them is found too.
 */
final class SeasonChoice {
    private static final int TRIED_VALUES = 32;
    private static final int TRIED_ORIGINS = 4000;

    /** Of the squared error, as the geometric mean over the values. */
    private static final double LEAST_GAIN = 0.005;

    private final List<ArrayHistory> series;
    private final Origins origins;
    private final SignalStream stream;
    private final Scaling scaling;
    private final int step;
    private final int[] sample;
    private final int[] values;

    SeasonChoice(List<ArrayHistory> series, Origins origins) {
        this.series = series;
        this.origins = origins;
        stream = origins.stream();
        scaling = new DetrendingFit(series, origins).scaling();
        step = origins.horizon() / 2;
        sample = origins.sample(TRIED_ORIGINS);
        values = Subsample.evenly(IntStream.range(0, stream.values()).boxed().toList(), TRIED_VALUES).stream()
                .mapToInt(Integer::intValue)
                .toArray();
    }

    List<Duration> choose() {
        Duration span = stream.definition()
                .requirePeriod()
                .multipliedBy(
                        series.stream().mapToLong(ArrayHistory::size).max().orElseThrow());
        List<Duration> candidates = SeasonLengths.possible(stream.definition(), stream.values()).stream()
                .filter(season -> season.multipliedBy(2).compareTo(span) <= 0)
                .toList();
        List<Duration> chosen = candidates;
        double least = candidates.isEmpty() ? 0 : error(chosen);
        for (int index = candidates.size() - 1; index >= 0; index--) {
            Duration season = candidates.get(index);
            List<Duration> others =
                    chosen.stream().filter(other -> !other.equals(season)).toList();
            double error = error(others);
            if (error <= least + Math.max(LEAST_GAIN, origins.minimumImprovement())) {
                chosen = others;
                least = error;
            }
        }
        return chosen;
    }

    /** The mean over the values of the logarithm of the share of the squared error that is left. */
    private double error(List<Duration> seasons) {
        List<List<IntToDoubleFunction>> inputs =
                origins.map(sample, index -> inputs(origins.all().get(index), seasons));
        List<IntToDoubleFunction> targets = origins.map(
                sample, index -> mean(Stream.ofNullable(origins.all().get(index).future(step)), Double.NaN));
        return origins
                .map(values, value -> {
                    int[] rows = IntStream.range(0, sample.length)
                            .filter(row -> !Double.isNaN(targets.get(row).applyAsDouble(value)))
                            .toArray();
                    return rows.length == 0
                            ? 0
                            : Math.log(share(new Ridge(
                                    row -> inputs.get(rows[row]).stream()
                                            .mapToDouble(input -> input.applyAsDouble(value))
                                            .toArray(),
                                    row -> new double[] {targets.get(rows[row]).applyAsDouble(value)},
                                    Arrays.stream(rows).map(row -> sample[row]).toArray(),
                                    Folds.fifths(origins.all().size(), origins.horizon()),
                                    Ridge::exactly)));
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
    }

    private static double share(Ridge ridge) {
        return Penalty.choose(List.of(ridge), 1e-4, 0)
                .map(penalty -> Math.max(1e-6, penalty.share()))
                .orElse(1.0);
    }

    /** Each gives a number for any value. A season has its earlier cycles at the step and at the last reading, and its phase. */
    private List<IntToDoubleFunction> inputs(Origin origin, List<Duration> seasons) {
        List<IntToDoubleFunction> inputs = new ArrayList<>(List.of(value -> 1));
        IntStream.of(1, 2, 6, 24).forEach(frames -> inputs.add(mean(origin.recent(frames).stream(), 0)));
        for (Duration length : seasons) {
            Season season = new Season(length, stream.definition().zone());
            int first = 1 + season.unseen(origin, step);
            IntStream.of(step, -1)
                    .forEach(at -> inputs.add(mean(
                            IntStream.range(first, first + SeasonLengths.CYCLES)
                                    .mapToObj(cycle -> season.frame(origin, at, cycle)),
                            0)));
            double phase = season.phase(origin.time(step));
            DoubleStream.of(Math.sin(phase), Math.cos(phase)).forEach(wave -> inputs.add(value -> wave));
        }
        return inputs;
    }

    /** Of a value's readings in some frames, in units and compressed by asinh, so that a few floods or faults do not decide. */
    private IntToDoubleFunction mean(Stream<float @Nullable []> frames, double otherwise) {
        List<float[]> known = frames.filter(Objects::nonNull).toList();
        return value -> {
            double sum = 0;
            int count = 0;
            for (float[] frame : known) {
                double units = scaling.standardize(value, frame[value]);
                if (!Double.isNaN(units)) {
                    sum += units;
                    count++;
                }
            }
            return count == 0 ? otherwise : Compression.asinh(sum / count);
        };
    }
}
