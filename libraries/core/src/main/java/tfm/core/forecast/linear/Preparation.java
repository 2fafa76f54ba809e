package tfm.core.forecast.linear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.definition.Assumption;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.covariate.EffectReader;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/** The steps from the frames before one origin to their {@link Context}. Frames are shaped [lag][value], the newest first. */
final class Preparation {
    private static final double CLEARLY_BETTER = 0.8;

    private final Detrending model;
    private final StreamDefinition definition;
    private final Origin origin;
    private final int values;
    private final Scaling scaling;
    private final float[][] frames;
    private final float[] medians;
    private final ProfileReader profiles;
    private final int[] closed;
    private final double[][] deviations;

    /** Reads the frames, finds the closures, and takes the profile out. */
    Preparation(Detrending model, Origin origin) {
        this.model = model;
        this.origin = origin;
        definition = model.stream().definition();
        values = model.stream().values();
        scaling = model.scalingOf(() -> origin.recent(Detrending.RECENT_FRAMES));
        frames = new float
                [Math.max(Detrending.FEWEST_FRAMES, definition.requireForecast().context())][];
        Arrays.setAll(frames, this::read);
        medians = Medians.ofColumns(frames);
        profiles = onTheBetterClock();
        closed = Closures.remove(frames, origin, definition, profiles, scaling, model.tolerances());
        deviations = new double[frames.length][];
        Arrays.setAll(deviations, this::lessProfile);
    }

    Track track() {
        float[][] sizes = new float[frames.length][];
        float[] unshifted = new float[values];
        Arrays.setAll(sizes, lag -> Context.size(definition.kind(), scaling, profiles.base(-1 - lag), unshifted));
        return new Track(deviations, sizes);
    }

    Context context() {
        Upsets upsets = Upsets.of(model.stream(), track(), model.tolerances(), model.wanders(), this::isNegativeCount);
        Context context = new Context(
                origin,
                scaling,
                profiles,
                Arrays.stream(frames).map(scaling::standardize).toArray(float[][]::new),
                deviations,
                new float[values],
                scaling.standardize(medians),
                new float[values],
                closed,
                upsets,
                definition.kind());
        for (int i = 0; i < values; i++) {
            if (upsets.alters(i)) {
                makeOrdinary(context, i);
            }
            context.shift()[i] = (float) model.level().shift(deviations, i);
            context.missing()[i] = Math.min(1, (fillGaps(i, context.shift()[i]) + upsets.mended()[i]) / frames.length);
        }
        for (int lag = 0; lag < frames.length; lag++) {
            divideBySize(context, lag);
        }
        return context;
    }

    /** Only where counts were merely assumed. */
    private boolean isNegativeCount(int value) {
        return definition.assume() == Assumption.COUNTS && Arrays.stream(frames).anyMatch(frame -> frame[value] < 0);
    }

    private float[] read(int lag) {
        float[] frame = origin.past(origin.slot() - 1 - lag);
        return frame == null ? Tensor.floats(values, i -> Float.NaN) : frame.clone();
    }

    /** While it is undecided, the local clock is given up if another has suited the last day clearly better. */
    private ProfileReader onTheBetterClock() {
        EffectReader effects = new EffectReader(model.stream(), model.effects(), origin, scaling);
        Function<Profiles, ProfileReader> reader =
                which -> new ProfileReader(model.stream(), which, effects, scaling, bound(-1), bound(1));
        int day = (int) SeasonLengths.DAY.dividedBy(definition.requirePeriod());
        ToDoubleFunction<ProfileReader> error = one -> one.error(
                IntStream.iterate(-1, step -> step >= -day, step -> step - 1 - day / 25),
                step -> origin.past(origin.slot() + step));
        ProfileReader local = reader.apply(model.profiles());
        return model.profiles()
                .unchanged(origin.time(0))
                .map(reader)
                .filter(other -> error.applyAsDouble(other) < CLEARLY_BETTER * error.applyAsDouble(local))
                .orElse(local);
    }

    /** Far below or above the usual level, and the present one as far as both the median and the last reading have moved that way. */
    private float[] bound(int side) {
        return Tensor.floats(values, i -> {
            float level = scaling.level()[i];
            float moved = side * (medians[i] - level);
            float last = side * (frames[0][i] - level);
            return level
                    + side
                            * ((moved > 0 ? Math.max(0, last < moved ? last : moved) : 0)
                                    + Detrending.WILD * scaling.unit()[i]);
        });
    }

    private double[] lessProfile(int lag) {
        float[] base = profiles.base(-1 - lag);
        double[] less = new double[values];
        for (int i = 0; i < values; i++) {
            less[i] = ((double) frames[lag][i] - base[i]) / scaling.unit()[i];
        }
        return less;
    }

    /** Takes the offset out of a value's mended deviations, and gives it the readings that go with them. */
    private void makeOrdinary(Context context, int value) {
        for (int lag = 0; lag < frames.length; lag++) {
            deviations[lag][value] -= context.upsets().offset()[value];
            context.readings()[lag][value] =
                    (float) (scaling.standardize(value, profiles.base(-1 - lag)[value]) + deviations[lag][value]);
        }
        context.median()[value] = Medians.of(Tensor.floats(frames.length, lag -> context.readings()[lag][value]), 1);
    }

    /** Takes the shift out too. A gap keeps the deviation before it, or the median if there is none. Returns how many there were. */
    private int fillGaps(int value, double shift) {
        double last = deviations[frames.length - 1][value];
        if (Double.isNaN(last)) {
            float median = Medians.of(Tensor.floats(frames.length, lag -> deviations[lag][value]), 1);
            last = Float.isNaN(median) ? 0 : median;
        }
        int gaps = 0;
        for (int lag = frames.length - 1; lag >= 0; lag--) {
            boolean gap = Double.isNaN(deviations[lag][value]);
            gaps += gap ? 1 : 0;
            last = gap ? last : deviations[lag][value];
            deviations[lag][value] = last - shift;
        }
        return gaps;
    }

    /** A deviation that is carried into a gap must not grow because the gap lies in a quiet hour. */
    private void divideBySize(Context context, int lag) {
        float[] size = context.size(-1 - lag);
        for (int i = 0; i < values; i++) {
            boolean carried = Float.isNaN(frames[lag][i]) && lag + 1 < frames.length;
            deviations[lag][i] /= carried ? Math.max(1, size[i]) : size[i];
        }
    }
}
