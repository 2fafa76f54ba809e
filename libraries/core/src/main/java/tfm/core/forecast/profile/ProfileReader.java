package tfm.core.forecast.profile;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.SeasonLengths;
import tfm.core.domain.GapFiller;
import tfm.core.forecast.covariate.EffectReader;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** The profiles around one origin, in the user's units and without gaps. Steps count from the origin, and may be negative. */
public final class ProfileReader {
    /** In units. */
    public static final double LARGEST_ERROR = 3;

    /** Their mean, their four alternatives, and the mean smoothed over the neighboring slots. */
    private static final int OF_DAYS = 6;

    private static final float DECAY = 0.7f;

    private final SignalStream stream;
    private final Profiles profiles;
    private final Origin origin;
    private final Scaling scaling;
    private final Pooling pooling;
    private final EffectReader effects;
    private final Map<Integer, EarlierDays> days = new HashMap<>();
    private final Map<Integer, float[]> dayMeans = new HashMap<>();
    private final Map<Integer, float[]> bases = new HashMap<>();

    /** Without covariates. */
    public ProfileReader(
            SignalStream stream, Profiles profiles, Origin origin, Scaling scaling, float[] least, float[] most) {
        this(stream, profiles, new EffectReader(stream, List.of(), origin, scaling), scaling, least, most);
    }

    /** Readings outside {@code least} and {@code most} are left out. */
    public ProfileReader(
            SignalStream stream,
            Profiles profiles,
            EffectReader effects,
            Scaling scaling,
            float[] least,
            float[] most) {
        this.stream = stream;
        this.profiles = profiles;
        this.effects = effects;
        origin = effects.neutral();
        this.scaling = scaling;
        pooling = new Pooling(least, most);
    }

    public Profiles profiles() {
        return profiles;
    }

    /** The sum of the first profile's absolute errors at some steps, in units. Each counts up to a few, so that faults decide nothing. */
    public double error(IntStream steps, IntFunction<float @Nullable []> readings) {
        return steps.mapToDouble(step -> {
                    float[] frame = readings.apply(step);
                    float[] profile = first(step);
                    double sum = 0;
                    for (int i = 0; frame != null && i < frame.length; i++) {
                        sum += Float.isNaN(frame[i])
                                ? 0
                                : Math.min(LARGEST_ERROR, Math.abs(frame[i] - profile[i]) / scaling.unit()[i]);
                    }
                    return sum;
                })
                .sum();
    }

    public EffectReader effects() {
        return effects;
    }

    /** What deviations are taken from. */
    public float[] base(int step) {
        return effects.apply(step, neutralBase(step));
    }

    private float[] neutralBase(int step) {
        return profiles.base() == Profiles.NONE
                ? scaling.level()
                : bases.computeIfAbsent(step, at -> profile(profiles.base(), at));
    }

    /** The first profile, whether or not it is the base. */
    public float[] first(int step) {
        return effects.apply(step, profiles.count() == 0 ? scaling.level() : profile(0, step));
    }

    /** A value that the readings of most days have reached. */
    public float[] low(int step) {
        float[] base = base(step);
        float[] low = isDaily(profiles.base()) ? effects.apply(step, days(step).median()) : pooling.mean(List.of(), 1);
        return Pooling.orElse(low, () -> Tensor.floats(base.length, i -> base[i] - scaling.unit()[i]));
    }

    /** How many earlier cycles of the right kind the base rests on. */
    public int evidence(int step) {
        return profiles.base() == Profiles.NONE
                ? 1
                : isDaily(profiles.base())
                        ? days(step).alike()
                        : cycles(profiles.base(), step).size();
    }

    /** Hands over each with the length of its cycle. One that is unknown, or whose season was not learned, is the base. */
    public void all(int step, BiConsumer<Duration, float[]> each) {
        for (int index = 0; index < profiles.count(); index++) {
            Duration cycle = profiles.cycle(index);
            List<float[]> own = !profiles.learns(cycle)
                    ? Collections.nCopies(isDaily(index) ? OF_DAYS : 1, neutralBase(step))
                    : isDaily(index) ? ofDays(step) : List.of(mean(index, step));
            own.forEach(profile ->
                    each.accept(cycle, effects.apply(step, Pooling.orElse(profile, () -> neutralBase(step)))));
        }
    }

    private List<float[]> ofDays(int step) {
        float[] mean = mean(0, step);
        float[] before = mean(0, step - 1);
        float[] after = mean(0, step + 1);
        List<float[]> all = new ArrayList<>(List.of(mean.clone()));
        all.addAll(days(step).alternatives());
        all.add(Tensor.floats(mean.length, i -> (before[i] + 2 * mean[i] + after[i]) / 4));
        return all;
    }

    /** An element without a reading borrows from its neighbors, and a time without any from the nearest times that have one. */
    private float[] profile(int index, int step) {
        float[] mean = mean(index, step);
        if (!Pooling.hasGap(mean)) {
            return mean;
        }
        float[] known = isEmpty(mean) && isDaily(index) ? between(nearest(step, -1), nearest(step, 1)) : mean;
        float[] borrowed = scaling.restore(stream.domain().filled(scaling.standardize(known)));
        return Pooling.orElse(known.clone(), () -> borrowed);
    }

    /** Hours that never have a reading are mostly closed ones, so with a lower bound the lower side counts. */
    private float[] between(float[] before, float[] after) {
        boolean bounded = stream.definition().kind().multiplies();
        return Tensor.floats(before.length, i -> bounded ? Math.min(before[i], after[i]) : (before[i] + after[i]) / 2);
    }

    /** Within half a day, at growing distances. */
    private float[] nearest(int step, int side) {
        long farthest = Calendar.DAY / 2 / origin.history().grid().period().toMillis();
        float[] mean = mean(0, step);
        for (long distance = 1; distance <= farthest && isEmpty(mean); distance += 1 + distance / 16) {
            mean = mean(0, step + side * (int) distance);
        }
        return mean;
    }

    private float[] mean(int index, int step) {
        return isDaily(index)
                ? dayMeans.computeIfAbsent(step, at -> days(at).mean())
                : pooling.mean(cycles(index, step), DECAY);
    }

    private EarlierDays days(int step) {
        return days.computeIfAbsent(
                step, at -> new EarlierDays(origin, at, profiles.daysBack(), profiles.calendar(), pooling));
    }

    private List<float[]> cycles(int index, int step) {
        Season season = profiles.season(profiles.cycle(index));
        int unseen = season.unseen(origin, step);
        return IntStream.rangeClosed(unseen + 1, unseen + SeasonLengths.CYCLES)
                .mapToObj(cycle -> season.frame(origin, step, cycle))
                .filter(Objects::nonNull)
                .toList();
    }

    private boolean isDaily(int index) {
        return index == 0 && profiles.hasDays();
    }

    private static boolean isEmpty(float[] frame) {
        return Float.isNaN(frame[0]) && GapFiller.gaps(frame).length == frame.length;
    }
}
