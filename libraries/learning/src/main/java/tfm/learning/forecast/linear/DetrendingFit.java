package tfm.learning.forecast.linear;

import java.time.Duration;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.NeighborEstimate;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Level;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Chooses what deviations are taken from: the scaling, which weekdays are alike, the clock, the effects of the covariates, the base profile, and whether the level wanders. */
final class DetrendingFit {
    /** Another week or clock than the usual one must lower the profile's error by this share. */
    private static final double MARGIN = 0.03;

    /** A weekend must have come twice to be told from two odd days. */
    private static final Duration WEEKENDS = Duration.ofDays(14);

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
        Function<Profiles.Choice, Detrending> with = choice -> new Detrending(
                stream,
                scaling,
                new Profiles(definition, definition.requireForecast().knownSeasons(), choice));
        Profiles plain = with.apply(new Profiles.Choice(span, Week.USUAL, Profiles.NONE, Clock.LOCAL))
                .profiles();
        boolean daily = plain.hasDays() && plain.count() > 0;
        Week week = !daily ? Week.USUAL : week(span, one -> with.apply(new Profiles.Choice(span, one, 0, Clock.LOCAL)));
        Clock clock = !daily ? Clock.LOCAL : clock(one -> with.apply(new Profiles.Choice(span, week, 0, one)));
        List<Effect> effects =
                EffectsFit.of(with.apply(new Profiles.Choice(span, week, Profiles.NONE, clock)), series, origins);
        Detrending best = least(
                IntStream.range(Profiles.NONE, plain.count())
                        .filter(base -> base == Profiles.NONE || plain.learns(plain.cycle(base)))
                        .mapToObj(base -> with.apply(new Profiles.Choice(span, week, base, clock))
                                .with(effects))
                        .toList(),
                this::error,
                0);
        return best.with(randomWalk(best) ? Level.WANDERING : Level.STEADY, best.tolerances());
    }

    /** An element that has hardly been read borrows from its neighbors. A count's unit is at least 1. */
    Scaling scaling() {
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
                settings.knownSeasons().stream()
                        .findFirst()
                        .map(season -> season.dividedBy(definition.requirePeriod()) / 2)
                        .orElse((long) settings.context()));
        int[] newcomers = IntStream.range(0, readings.length)
                .filter(i -> readings[i] < enough)
                .toArray();
        Scaling whole = newcomers.length == 0
                ? scaling
                : NeighborEstimate.of(
                                stream,
                                newcomers,
                                all.subList(
                                        Math.max(0, all.size() - Effort.MEASURE.origins(stream.values())), all.size()))
                        .filled(scaling);
        return new Scaling(
                whole.level(),
                Tensor.floats(readings.length, i -> Math.max(definition.kind().counts() ? 1 : 0, whole.unit()[i])));
    }

    /** First which days are the weekend, and then whether it goes together with the others. That takes the five weeks of a weekly season. */
    private Week week(Duration span, Function<Week, Detrending> with) {
        ToDoubleFunction<Week> error = one -> profileError(with.apply(one), origins);
        Week days = least(
                Week.all()
                        .subList(
                                0, span.compareTo(WEEKENDS) < 0 ? 2 : Week.all().size()),
                error,
                MARGIN);
        // A weekend may only have seemed like other days because its own profile lags behind.
        Week apart = days.rest() == 0 ? Week.USUAL : days;
        return definition.requireForecast().knownSeasons().contains(SeasonLengths.WEEK)
                ? least(List.of(days, new Week(apart.weekend(), apart.rest(), true)), error, MARGIN)
                : days;
    }

    /** By the profile's errors in the week after each change of the clocks. */
    private Clock clock(Function<Clock, Detrending> with) {
        Duration period = definition.requirePeriod();
        if (period.compareTo(SeasonLengths.DAY) >= 0
                || definition
                                .zone()
                                .getRules()
                                .nextTransition(origins.all().get(0).time(0))
                        == null) {
            return Clock.LOCAL;
        }
        Origins changed = origins.where(origin -> Clock.lastChange(definition.zone(), origin.time(0))
                .map(ZoneOffsetTransition::getInstant)
                .filter(change -> change.plus(SeasonLengths.WEEK).isAfter(origin.time(0)))
                .filter(change -> origin.past(origin.history().grid().slot(change.minus(SeasonLengths.DAY))) != null)
                .isPresent());
        return changed.usable().length < 2 * SeasonLengths.DAY.dividedBy(period)
                ? Clock.UNDECIDED
                : least(
                        List.of(Clock.LOCAL, Clock.STANDARD),
                        clock -> profileError(with.apply(clock), changed),
                        MARGIN);
    }

    private double profileError(Detrending detrending, Origins some) {
        float[] least = Tensor.floats(stream.values(), i -> Float.NEGATIVE_INFINITY);
        float[] most = Tensor.floats(stream.values(), i -> Float.POSITIVE_INFINITY);
        return sum(
                sample(some),
                origin -> new ProfileReader(stream, detrending.profiles(), origin, detrending.scaling(), least, most)
                        .error(IntStream.of(0), origin::future));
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
                        capped(i -> Math.pow(outcome[i] + context.shift()[i], 2) / ProfileReader.LARGEST_ERROR),
                        capped(i -> Math.pow(outcome[i] - context.deviations()[0][i], 2) / ProfileReader.LARGEST_ERROR)
                    };
                })
                .forEach(own -> Arrays.setAll(squares, k -> squares[k] + own[k]));
        double length = series.stream().mapToInt(ArrayHistory::size).average().orElseThrow();
        return squares[0] > squares[1] * Math.max(0.7, 0.25 * length / (6 * origins.horizon()));
    }

    private int[] sample(Origins some) {
        return some.sample(Effort.CHOICE.origins(stream.values()));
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
                .map(one -> Math.min(ProfileReader.LARGEST_ERROR, Math.abs(one)))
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
