package tfm.learning.forecast.linear;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.NeighborEstimate;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Chooses what deviations are taken from: the scaling, which weekdays are alike, the base profile, and whether the level wanders. */
final class DetrendingFit {
    /** Another week than the usual one must lower the profile's error by this share. */
    private static final double WEEK_MARGIN = 0.03;

    /** A weekend must have come twice to be told from two odd days. */
    private static final Duration WEEKENDS = Duration.ofDays(14);

    /** Errors count up to so many units, so that a few faults decide nothing. */
    private static final double CAP = 3;

    private static final int SAMPLED_VALUES = 100_000;
    private static final int BORROWED_FRAMES = 512;
    private static final double[] PERSISTENCES = {0, 0.5, 0.75, 1};

    private final SignalStream stream;
    private final StreamDefinition definition;
    private final List<ArrayHistory> series;
    private final Origins origins;

    DetrendingFit(List<ArrayHistory> series, Origins origins) {
        this.series = series;
        this.origins = origins;
        stream = origins.stream();
        definition = stream.definition();
    }

    /** It keeps an earlier scaling wherever that still suits, since a network has learned under it. */
    Detrending fit(@Nullable Scaling earlier) {
        Scaling fresh = scaling();
        Scaling scaling = earlier == null ? fresh : earlier.updated(fresh);
        Duration span = definition
                .requirePeriod()
                .multipliedBy(
                        series.stream().mapToLong(ArrayHistory::size).max().orElse(0));
        Function<Profiles, Detrending> with = profiles -> new Detrending(stream, scaling, profiles, false);
        Profiles plain = new Profiles(definition, span, Week.USUAL, Profiles.NONE);
        Week week = plain.hasDays() && plain.count() > 0 ? week(span, scaling) : Week.USUAL;
        Detrending best = least(
                IntStream.range(Profiles.NONE, plain.count())
                        .filter(base -> base == Profiles.NONE || plain.learns(plain.cycle(base)))
                        .mapToObj(base -> with.apply(new Profiles(definition, span, week, base)))
                        .toList(),
                this::error,
                0);
        return new Detrending(stream, scaling, best.profiles(), randomWalk(best));
    }

    /** An element that has hardly been read borrows from its neighbors. A count's unit is at least 1. */
    private Scaling scaling() {
        List<List<float[]>> frames = series.stream().map(ArrayHistory::frames).toList();
        List<float[]> all = frames.stream().flatMap(List::stream).toList();
        Scaling scaling = definition.scalesRecently()
                ? Scaling.typical(frames, stream.values())
                : Scaling.of(all, stream.values());
        int[] readings = new int[stream.values()];
        for (float[] frame : all) {
            for (int i = 0; i < readings.length; i++) {
                readings[i] += Float.isNaN(frame[i]) ? 0 : 1;
            }
        }
        ForecastSettings settings = definition.requireForecast();
        long enough = Math.min(
                Arrays.stream(readings).max().orElseThrow() / 4,
                settings.seasons().stream()
                        .findFirst()
                        .map(season -> season.dividedBy(definition.requirePeriod()) / 2)
                        .orElse((long) settings.context()));
        int[] newcomers = IntStream.range(0, readings.length)
                .filter(i -> readings[i] < enough)
                .toArray();
        Scaling whole = newcomers.length == 0
                ? scaling
                : NeighborEstimate.of(
                                stream, newcomers, all.subList(Math.max(0, all.size() - BORROWED_FRAMES), all.size()))
                        .filled(scaling);
        return new Scaling(
                whole.level(),
                Tensor.floats(readings.length, i -> Math.max(definition.counts() ? 1 : 0, whole.unit()[i])));
    }

    private Week week(Duration span, Scaling scaling) {
        float[] least = Tensor.floats(stream.values(), i -> Float.NEGATIVE_INFINITY);
        float[] most = Tensor.floats(stream.values(), i -> Float.POSITIVE_INFINITY);
        int[] sample = origins.sample(Math.max(50, Math.min(2000, SAMPLED_VALUES / stream.values())));
        return least(
                Week.all()
                        .subList(
                                0, span.compareTo(WEEKENDS) < 0 ? 2 : Week.all().size()),
                week -> {
                    Profiles profiles = new Profiles(definition, span, week, 0);
                    return sum(sample, origin -> {
                        float[] base = new ProfileReader(stream, profiles, origin, scaling, least, most).base(0);
                        float[] truth = origin.future(0);
                        return truth == null ? 0 : capped(i -> (truth[i] - base[i]) / scaling.unit()[i]);
                    });
                },
                WEEK_MARGIN);
    }

    /** Of the profile plus the share of the last deviation that suits it best. */
    private double error(Detrending detrending) {
        List<double[]> errors = origins.map(sample(origins.later()), index -> {
            Context context = detrending.at(origins.all().get(index));
            double[] outcome = context.outcome(origins.horizon() - 1 - index % (1 + origins.horizon() / 2));
            return Arrays.stream(PERSISTENCES)
                    .map(share -> capped(i -> outcome[i] - share * context.deviations()[0][i]))
                    .toArray();
        });
        return IntStream.range(0, PERSISTENCES.length)
                .mapToDouble(share ->
                        errors.stream().mapToDouble(error -> error[share]).sum())
                .min()
                .orElseThrow();
    }

    /**
     * A random walk of n frames whose squared change over h steps is D has a variance of n D / 6 h about its own mean, and seems
     * to return to that mean although it never will. So deviations count as returning only if they vary far less. In a series of a
     * few horizons that would rule out even independent frames, whose variance is D / 2, so a little more than that always returns.
     */
    private boolean randomWalk(Detrending detrending) {
        double[] squares = new double[2];
        origins.map(sample(origins), index -> {
                    Context context = detrending.at(origins.all().get(index));
                    double[] outcome = context.outcome(origins.horizon() - 1);
                    return new double[] {
                        capped(i -> Math.pow(outcome[i] + context.shift()[i], 2) / CAP),
                        capped(i -> Math.pow(outcome[i] - context.deviations()[0][i], 2) / CAP)
                    };
                })
                .forEach(own -> Arrays.setAll(squares, k -> squares[k] + own[k]));
        double length = series.stream().mapToInt(ArrayHistory::size).average().orElseThrow();
        return squares[0] > squares[1] * Math.max(0.7, 0.25 * length / (6 * origins.horizon()));
    }

    private int[] sample(Origins some) {
        return some.sample(Math.max(32, Math.min(500, SAMPLED_VALUES / stream.values())));
    }

    private double sum(int[] sample, ToDoubleFunction<Origin> error) {
        return origins.map(sample, index -> error.applyAsDouble(origins.all().get(index))).stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    /** The sum of the values' absolute errors. A gap has none. */
    private double capped(IntToDoubleFunction error) {
        return IntStream.range(0, stream.values())
                .mapToDouble(error)
                .filter(Double::isFinite)
                .map(one -> Math.min(CAP, Math.abs(one)))
                .sum();
    }

    /** The first candidate, unless another's error is lower by the margin. */
    private static <T> T least(List<T> candidates, ToDoubleFunction<T> error, double margin) {
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        double[] errors = candidates.stream().mapToDouble(error).toArray();
        errors[0] *= 1 - margin;
        return candidates.get(IntStream.range(0, errors.length)
                .reduce((best, next) -> errors[next] < errors[best] ? next : best)
                .orElseThrow());
    }
}
