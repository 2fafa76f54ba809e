package tfm.core.legacy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.profile.Season;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/**
 * What the encoder sees at an origin. Values
 * are taken relative to the median of the element's context, so that what is learned at one level holds at another.
 */
final class Features {
    /** Changes within a context are small beside an element's unit, so they are magnified. */
    static final float GAIN = 3;

    /** Features stop here, so that a wild reading cannot throw the network far outside what it knows. */
    static final float LIMIT = 20 * GAIN;

    /** What one element tells the others stops here, so that a wild reading harms only its own forecast. */
    static final float SHARED_LIMIT = 10;

    private static final float LEVEL_LIMIT = 5;
    private static final Duration WEEK = Duration.ofDays(7);
    private static final int HARMONICS = 8;

    private final StreamDefinition definition;
    private final Scaling scaling;
    private final NaiveForecast guess;
    private final List<Season> seasons;
    private final List<SeasonalProfile> profiles;
    private final int elements;
    private final int context;
    private final int horizon;

    /**
     * The features of an origin, shaped [element, 1, feature].
     *
     * @param neighborFeatures what neighbors hear too: the context, its level, and the share of it that is missing
     * @param own where the context has gaps, and the seasonal profiles
     * @param shared the mean of {@code neighborFeatures} over the network and the position in each season, as [1, 1, feature]
     * @param guess the trivial forecast of each step
     * @param scaling between the features and the user's units
     */
    record Batch(Tensor neighborFeatures, Tensor own, Tensor shared, Tensor guess, Scaling scaling) {}

    /** Uses the definition's shortest {@code seasonCount} seasons. */
    Features(StreamDefinition definition, Scaling scaling, int seasonCount, NaiveForecast guess) {
        ForecastSettings settings = definition.requireForecast();
        this.definition = definition;
        this.scaling = scaling;
        this.guess = guess;
        seasons = OldModels.evenSeasons(definition).stream()
                .limit(seasonCount)
                .map(length -> new Season(length, definition.zone()))
                .toList();
        profiles = settings.seasonalMeans() ? SeasonalProfile.of(seasons) : List.of();
        elements = scaling.level().length;
        context = settings.context();
        horizon = settings.horizon();
    }

    int neighborWidth() {
        return context + 2;
    }

    int ownWidth() {
        return context + profiles.size() * (context + horizon + 2);
    }

    int sharedWidth() {
        return neighborWidth()
                + seasons.stream().mapToInt(Features::positionWidth).sum();
    }

    Batch at(Origin origin) {
        Batch batch = new Batch(
                new Tensor(elements, 1, neighborWidth()),
                new Tensor(elements, 1, ownWidth()),
                new Tensor(1, 1, sharedWidth()),
                new Tensor(elements, 1, horizon),
                Scaling.identity(elements));
        Writer writer = new Writer(batch, origin);
        IntStream.range(0, elements).forEach(writer::write);
        writer.writeShared();
        return batch;
    }

    private static int positionWidth(Season season) {
        return season.length().equals(WEEK) ? 7 : 2 * HARMONICS;
    }

    /** Where a time lies in a season: the weekday for a week, and otherwise sines and cosines. */
    static float[] position(Season season, Instant time) {
        float[] position = new float[positionWidth(season)];
        if (season.length().equals(WEEK)) {
            position[time.atZone(season.zone()).getDayOfWeek().getValue() - 1] = 1;
            return position;
        }
        double phase = season.phase(time);
        for (int k = 0; k < HARMONICS; k++) {
            position[2 * k] = (float) Math.sin((k + 1) * phase);
            position[2 * k + 1] = (float) Math.cos((k + 1) * phase);
        }
        return position;
    }

    private static float capped(float limit, float value) {
        return value > limit ? limit : value < -limit ? -limit : value;
    }

    /** Fills in a batch. */
    private final class Writer {
        private final Batch batch;
        private final Origin origin;
        private final Scaling usual;
        private final Scaling local;
        private final float[][] past;
        private final float[] medians;

        /** As [profile][step][element], over the context and the horizon. */
        private final float[][][] expected;

        private final float[] readings = new float[context];

        Writer(Batch batch, Origin origin) {
            this.batch = batch;
            this.origin = origin;
            usual = definition.scalesRecently() ? scaling.recent(origin.recent(Scaling.RECENT_FRAMES)) : scaling;
            local = batch.scaling;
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
            float seasonal = Float.NaN;
            for (int profile = 0; profile < profiles.size(); profile++) {
                float mean = contextMean(profile, element);
                seasonal = Float.isNaN(mean) ? seasonal : mean;
            }
            float level = medians[element];
            if (Float.isNaN(level)) {
                level = Float.isNaN(seasonal) ? usual.level()[element] : seasonal;
            }
            local.level()[element] = level;
            local.unit()[element] = usual.unit()[element] / GAIN;
            float last = writeContext(element);
            batch.neighborFeatures.set(element, 0, context, capped(LEVEL_LIMIT, usual.standardize(element, level)));
            for (int profile = 0; profile < profiles.size(); profile++) {
                writeProfile(element, profile);
            }
            writeGuess(element, last);
        }

        private void writeGuess(int element, float last) {
            int longest = profiles.size() - 1;
            float usualLevel = guess == NaiveForecast.SEASONAL ? contextMean(longest, element) : usual.level()[element];
            float offset = scaled(element, usualLevel);
            // A recent median far from the long-run level is a level shift, so the naive forecast moves toward it.
            float moved = offset
                    * (float) Math.max(0, Math.min(1, Math.abs(offset) / GAIN / (2 + 3 / Math.sqrt(context)) - 1));
            for (int step = 0; step < horizon; step++) {
                float guessed = switch (guess) {
                    case LAST_VALUE -> last;
                    case RECENT_LEVEL -> 0;
                    case USUAL_LEVEL -> offset - moved;
                    case SEASONAL -> scaled(element, expected(longest, context + step, element)) - moved;
                };
                batch.guess.set(element, 0, step, Float.isNaN(guessed) ? last : guessed);
            }
        }

        void writeShared() {
            float[] shared = batch.shared.data();
            int column = batch.shared.offset(0, 0);
            for (int element = 0; element < elements; element++) {
                for (int i = 0; i < neighborWidth(); i++) {
                    shared[column + i] += capped(SHARED_LIMIT, batch.neighborFeatures.get(element, 0, i)) / elements;
                }
            }
            column += neighborWidth();
            for (Season season : seasons) {
                float[] position = position(season, origin.time(0));
                System.arraycopy(position, 0, shared, column, position.length);
                column += position.length;
            }
        }

        /** A gap stands at the level. Returns the last reading. */
        private float writeContext(int element) {
            float last = 0;
            int gaps = 0;
            for (int i = 0; i < context; i++) {
                if (Float.isNaN(past[i][element])) {
                    batch.own.set(element, 0, i, 1);
                    gaps++;
                } else {
                    last = scaled(element, past[i][element]);
                    batch.neighborFeatures.set(element, 0, i, last);
                }
            }
            batch.neighborFeatures.set(element, 0, context + 1, (float) gaps / context);
            return last;
        }

        /** The profile's shape, how far it lies from the element's level, and the share of it that is known. */
        private void writeProfile(int element, int profile) {
            int length = context + horizon;
            int at = batch.own.offset(element, 0) + context + profile * (length + 2);
            float mean = contextMean(profile, element);
            float base = Float.isNaN(mean) ? local.level()[element] : mean;
            int known = 0;
            for (int i = 0; i < length; i++) {
                float value = expected(profile, i, element);
                if (!Float.isNaN(value)) {
                    batch.own.data()[at + i] = capped(LIMIT, (value - base) / local.unit()[element]);
                    known++;
                }
            }
            batch.own.data()[at + length] = capped(GAIN * LEVEL_LIMIT, scaled(element, base));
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
            return profile < 0 ? Float.NaN : expected[profile][step][element];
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
