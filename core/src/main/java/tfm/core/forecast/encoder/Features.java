package tfm.core.forecast.encoder;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.profile.Season;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Medians;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * What the encoder sees at an origin. Training, files and the topology all compute it here, from the past alone. Values
 * are taken relative to the median of the element's context, so that what is learned at one level holds at another.
 */
public final class Features {
    /** Changes within a context are small beside an element's unit, so they are magnified. */
    static final float GAIN = 3;

    /** Features stop here, so that a wild reading cannot throw the network far outside what it knows. */
    static final float LIMIT = 20 * GAIN;

    /** What one element tells the others stops here, so that a wild reading harms only its own forecast. */
    static final float SHARED_LIMIT = 10;

    private static final float LEVEL_LIMIT = 5;

    private final StreamDefinition definition;
    private final Scaling scaling;
    private final Guess guess;
    private final List<Season> seasons;
    private final List<SeasonalProfile> profiles;
    private final int elements;
    private final int context;
    private final int horizon;

    /**
     * The features of some origins, shaped [element, origin, feature].
     *
     * @param told what neighbors hear too: the context, its level, and the share of it that is missing
     * @param own where the context has gaps, and the seasonal profiles
     * @param shared the mean of {@code told} over the network and the position in each season, as [1, origin, feature]
     * @param guess the trivial forecast of each step
     * @param scalings between each origin's features and the user's units
     */
    public record Batch(Tensor told, Tensor own, Tensor shared, Tensor guess, List<Scaling> scalings) {}

    /** Uses the definition's shortest {@code seasonCount} seasons. */
    public Features(StreamDefinition definition, Scaling scaling, int seasonCount, Guess guess) {
        ForecastSettings settings = definition.requireForecast();
        this.definition = definition;
        this.scaling = scaling;
        this.guess = guess;
        seasons = Season.all(definition).subList(0, seasonCount);
        profiles = settings.seasonalMeans() ? SeasonalProfile.of(seasons) : List.of();
        elements = scaling.level().length;
        context = settings.context();
        horizon = settings.horizon();
    }

    /** Scaled on the training series. A season that they do not span twice cannot be learned, and is left out. */
    public static Features fittedTo(SignalStream stream, List<ArrayHistory> series) {
        StreamDefinition definition = stream.definition();
        long span = series.stream().mapToLong(ArrayHistory::size).max().orElse(0);
        long seasons = definition.requireForecast().seasons().stream()
                .filter(season -> 2 * season.dividedBy(definition.requirePeriod()) <= span)
                .count();
        List<List<float[]>> frames = series.stream().map(ArrayHistory::frames).toList();
        Scaling scaling = definition.scalesRecently()
                ? Scaling.typical(frames, stream.values())
                : Scaling.of(frames.stream().flatMap(List::stream).toList(), stream.values());
        return new Features(definition, scaling, (int) seasons, Guess.LAST_VALUE);
    }

    public Features with(Scaling otherScaling, Guess otherGuess) {
        return new Features(definition, otherScaling, seasons.size(), otherGuess);
    }

    public Scaling scaling() {
        return scaling;
    }

    public int seasonCount() {
        return seasons.size();
    }

    public Guess guess() {
        return guess;
    }

    int toldWidth() {
        return context + 2;
    }

    int ownWidth() {
        return context + profiles.size() * (context + horizon + 2);
    }

    int sharedWidth() {
        return toldWidth() + seasons.stream().mapToInt(Season::positionWidth).sum();
    }

    public Batch at(List<Origin> origins) {
        return at(origins, Upset::none);
    }

    /** For training: with random outages, shifts of level and forgotten seasons. */
    public Batch upsetAt(List<Origin> origins, RandomGenerator random) {
        return at(origins, () -> Upset.draw(random));
    }

    /** What happened after the origins, scaled as their batch is: [element, origin, step], NaN where unknown. */
    public Tensor future(List<Origin> origins, Batch batch) {
        Tensor future = new Tensor(elements, origins.size(), horizon);
        for (int item = 0; item < origins.size(); item++) {
            Scaling local = batch.scalings.get(item);
            for (int step = 0; step < horizon; step++) {
                float[] frame = origins.get(item).future(step);
                for (int element = 0; element < elements; element++) {
                    future.set(
                            element,
                            item,
                            step,
                            frame == null ? Float.NaN : capped(LIMIT, local.standardize(element, frame[element])));
                }
            }
        }
        return future;
    }

    private Batch at(List<Origin> origins, Supplier<Upset> upsets) {
        int count = origins.size();
        Batch batch = new Batch(
                new Tensor(elements, count, toldWidth()),
                new Tensor(elements, count, ownWidth()),
                new Tensor(1, count, sharedWidth()),
                new Tensor(elements, count, horizon),
                Stream.generate(() -> Scaling.identity(elements)).limit(count).toList());
        for (int item = 0; item < count; item++) {
            Writer writer = new Writer(batch, item, origins.get(item), upsets.get());
            IntStream.range(0, elements).forEach(writer::write);
            writer.writeShared();
        }
        return batch;
    }

    private static float capped(float limit, float value) {
        return value > limit ? limit : value < -limit ? -limit : value;
    }

    /** Fills in one origin of a batch. */
    private final class Writer {
        private final Batch batch;
        private final int item;
        private final Origin origin;
        private final Upset upset;
        private final Scaling usual;
        private final Scaling local;
        private final float[][] past;
        private final float[] medians;

        /** As [profile][step][element], over the context and the horizon. */
        private final float[][][] expected;

        private final boolean[] forgotten = new boolean[profiles.size()];
        private final float[] readings = new float[context];

        Writer(Batch batch, int item, Origin origin, Upset upset) {
            this.batch = batch;
            this.item = item;
            this.origin = origin;
            this.upset = upset;
            usual = definition.scalesRecently() ? scaling.recent(origin.recent(Scaling.RECENT_FRAMES)) : scaling;
            local = batch.scalings.get(item);
            float[] gap = Tensor.floats(elements, i -> Float.NaN);
            past = IntStream.range(-context, 0)
                    .mapToObj(step -> Objects.requireNonNullElse(origin.past(origin.slot() + step), gap))
                    .toArray(float[][]::new);
            medians = Tensor.floats(elements, this::median);
            float[] least = Tensor.floats(elements, i -> bound(i, -1));
            float[] most = Tensor.floats(elements, i -> bound(i, 1));
            expected = profiles.stream()
                    .map(profile -> IntStream.range(-context, horizon)
                            .mapToObj(step -> profile.at(origin, step, least, most))
                            .toArray(float[][]::new))
                    .toArray(float[][][]::new);
        }

        void write(int element) {
            boolean silent = upset.silences();
            float seasonal = Float.NaN;
            for (int profile = 0; profile < forgotten.length; profile++) {
                forgotten[profile] = upset.forgets();
                float mean = contextMean(profile, element);
                seasonal = Float.isNaN(mean) ? seasonal : mean;
            }
            float level = silent ? Float.NaN : medians[element];
            // Lowering all that is older is the same as raising the context and the future.
            float shift = upset.shifts() * usual.unit()[element];
            if (Float.isNaN(level)) {
                level = Float.isNaN(seasonal) ? usual.level()[element] : seasonal;
                shift = 0;
            }
            local.level()[element] = level;
            local.unit()[element] = usual.unit()[element] / GAIN;
            float last = writeContext(element, silent);
            batch.told.set(element, item, context, capped(LEVEL_LIMIT, usual.standardize(element, level + shift)));
            for (int profile = 0; profile < forgotten.length; profile++) {
                writeProfile(element, profile, shift);
            }
            writeGuess(element, last, shift);
        }

        private void writeGuess(int element, float last, float shift) {
            int longest = forgotten.length - 1;
            float usualLevel = guess == Guess.SEASONAL ? contextMean(longest, element) : usual.level()[element];
            float offset = scaled(element, usualLevel - shift);
            // A context some units from what is usual is no noise about it, and the guess moves along.
            float moved = offset
                    * (float) Math.max(0, Math.min(1, Math.abs(offset) / GAIN / (2 + 3 / Math.sqrt(context)) - 1));
            for (int step = 0; step < horizon; step++) {
                float guessed = switch (guess) {
                    case LAST_VALUE -> last;
                    case RECENT_LEVEL -> 0;
                    case USUAL_LEVEL -> offset - moved;
                    case SEASONAL -> scaled(element, expected(longest, context + step, element) - shift) - moved;
                };
                batch.guess.set(element, item, step, Float.isNaN(guessed) ? last : guessed);
            }
        }

        void writeShared() {
            float[] shared = batch.shared.data();
            int column = batch.shared.offset(0, item);
            for (int element = 0; element < elements; element++) {
                for (int i = 0; i < toldWidth(); i++) {
                    shared[column + i] += capped(SHARED_LIMIT, batch.told.get(element, item, i)) / elements;
                }
            }
            column += toldWidth();
            for (Season season : seasons) {
                System.arraycopy(season.position(origin.time(0)), 0, shared, column, season.positionWidth());
                column += season.positionWidth();
            }
        }

        /** A gap stands at the level. Returns the last reading. */
        private float writeContext(int element, boolean silent) {
            float last = 0;
            int gaps = 0;
            for (int i = 0; i < context; i++) {
                if (silent || Float.isNaN(past[i][element])) {
                    batch.own.set(element, item, i, 1);
                    gaps++;
                } else {
                    last = scaled(element, past[i][element]);
                    batch.told.set(element, item, i, last);
                }
            }
            batch.told.set(element, item, context + 1, (float) gaps / context);
            return last;
        }

        /** The profile's shape, how far it lies from the element's level, and the share of it that is known. */
        private void writeProfile(int element, int profile, float shift) {
            int length = context + horizon;
            int at = batch.own.offset(element, item) + context + profile * (length + 2);
            float mean = contextMean(profile, element);
            float base = Float.isNaN(mean) ? local.level()[element] + shift : mean;
            int known = 0;
            for (int i = 0; i < length; i++) {
                float value = expected(profile, i, element);
                if (!Float.isNaN(value)) {
                    batch.own.data()[at + i] = capped(LIMIT, (value - base) / local.unit()[element]);
                    known++;
                }
            }
            batch.own.data()[at + length] = capped(GAIN * LEVEL_LIMIT, scaled(element, base - shift));
            batch.own.data()[at + length + 1] = (float) known / length;
        }

        private float contextMean(int profile, int element) {
            float sum = 0;
            int known = 0;
            for (int i = 0; i < context; i++) {
                float value = expected(profile, i, element);
                if (!Float.isNaN(value)) {
                    sum += value;
                    known++;
                }
            }
            return sum / known;
        }

        private float expected(int profile, int step, int element) {
            return profile < 0 || forgotten[profile] ? Float.NaN : expected[profile][step][element];
        }

        /** As far below or above both the usual and the present level as a feature can reach. */
        private float bound(int element, int side) {
            float level = usual.level()[element];
            return (side * (medians[element] - level) > 0 ? medians[element] : level)
                    + side * LIMIT / GAIN * usual.unit()[element];
        }

        private float median(int element) {
            for (int i = 0; i < context; i++) {
                readings[i] = past[i][element];
            }
            return Medians.of(readings, 1);
        }

        private float scaled(int element, float value) {
            return capped(LIMIT, local.standardize(element, value));
        }
    }
}
