package tfm.core.forecast;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** What the encoder sees at an origin. Training, files and the topology all compute it here, from the past alone. */
public final class Features {
    /** What one element tells the others stops here, so that a wild reading harms only its own forecast. */
    static final float SHARED_LIMIT = 5;

    private final StreamDefinition definition;
    private final Scaling scaling;
    private final List<Season> seasons;
    private final List<SeasonalProfile> profiles;
    private final int elements;
    private final int context;
    private final int horizon;

    /**
     * The features of some origins, shaped [element, origin, feature].
     *
     * @param past the standardized context, with each gap at the mean of the element's readings
     * @param extras the context's mask, the network's mean, the seasonal profiles and the position in each season
     */
    public record Batch(Tensor past, Tensor extras, List<Scaling> scalings) {}

    /** Uses the definition's shortest {@code seasonCount} seasons. */
    public Features(StreamDefinition definition, Scaling scaling, int seasonCount) {
        this.definition = definition;
        this.scaling = scaling;
        seasons = seasons(definition).subList(0, seasonCount);
        profiles = SeasonalProfile.of(seasons);
        elements = scaling.level().length;
        context = definition.requireForecast().context();
        horizon = definition.requireForecast().horizon();
    }

    /** Scaled on the training series. A season that they do not span twice cannot be learned, and is left out. */
    public static Features fittedTo(SignalStream stream, List<ArrayHistory> series) {
        StreamDefinition definition = stream.definition();
        long span = series.stream().mapToLong(ArrayHistory::size).max().orElse(0);
        long seasons = definition.requireForecast().seasons().stream()
                .filter(season -> 2 * season.dividedBy(definition.requirePeriod()) <= span)
                .count();
        List<float[]> frames =
                series.stream().flatMap(one -> one.frames().stream()).toList();
        return new Features(definition, Scaling.of(frames, stream.values()), (int) seasons);
    }

    /** How many slots before an origin any forecaster of this definition reads. Older frames can be dropped. */
    public static long reach(StreamDefinition definition) {
        ForecastSettings settings = definition.requireForecast();
        long reach = Math.max(Baseline.reach(settings), Scaling.RECENT_FRAMES);
        for (SeasonalProfile profile : SeasonalProfile.of(seasons(definition))) {
            Duration back = profile.season().length().multipliedBy(profile.cycles());
            // A change of the clocks can stretch whole days by an hour or two.
            Duration stretch = profile.season().length().toDays() > 0 ? Duration.ofHours(2) : Duration.ZERO;
            reach = Math.max(reach, back.plus(stretch).dividedBy(definition.requirePeriod()) + settings.context() + 1);
        }
        return reach;
    }

    public Scaling scaling() {
        return scaling;
    }

    public int seasonCount() {
        return seasons.size();
    }

    int extraWidth() {
        return 2 * context
                + profiles.size() * (context + horizon + 1)
                + seasons.stream().mapToInt(Season::positionWidth).sum();
    }

    public Batch at(List<Origin> origins) {
        return at(origins, () -> false);
    }

    /** Asks {@code silenced} once for each origin and element whether to hide its context, as an outage would. */
    public Batch at(List<Origin> origins, BooleanSupplier silenced) {
        boolean recent = definition.scaling() == StreamDefinition.ScalingSource.RECENT;
        Batch batch = new Batch(
                new Tensor(elements, origins.size(), context),
                new Tensor(elements, origins.size(), extraWidth()),
                origins.stream()
                        .map(origin -> recent ? scaling.recent(origin) : scaling)
                        .toList());
        for (int item = 0; item < origins.size(); item++) {
            Origin origin = origins.get(item);
            writeContext(batch, item, origin, silenced);
            int column = writeShared(batch, item, context, networkMean(batch.past, item));
            for (SeasonalProfile profile : profiles) {
                column = writeProfile(batch, item, column, origin, profile);
            }
            for (Season season : seasons) {
                column = writeShared(batch, item, column, season.position(origin.time(0)));
            }
        }
        return batch;
    }

    /** What happened after the origins, standardized as their batch is: [element, origin, step], NaN where unknown. */
    public Tensor future(List<Origin> origins, Batch batch) {
        Tensor future = new Tensor(elements, origins.size(), horizon);
        for (int item = 0; item < origins.size(); item++) {
            Scaling own = batch.scalings.get(item);
            for (int step = 0; step < horizon; step++) {
                float[] frame = origins.get(item).future(step);
                for (int element = 0; element < elements; element++) {
                    future.set(
                            element, item, step, frame == null ? Float.NaN : own.standardize(element, frame[element]));
                }
            }
        }
        return future;
    }

    private void writeContext(Batch batch, int item, Origin origin, BooleanSupplier silenced) {
        Scaling own = batch.scalings.get(item);
        float[][] frames = IntStream.range(0, context)
                .mapToObj(i -> origin.past(origin.slot() - context + i))
                .toArray(float[][]::new);
        for (int element = 0; element < elements; element++) {
            if (silenced.getAsBoolean()) {
                continue;
            }
            float sum = 0;
            int known = 0;
            for (int i = 0; i < context; i++) {
                if (frames[i] != null && !Float.isNaN(frames[i][element])) {
                    float value = own.standardize(element, frames[i][element]);
                    batch.past.set(element, item, i, value);
                    batch.extras.set(element, item, i, 1);
                    sum += value;
                    known++;
                }
            }
            for (int i = 0; known > 0 && known < context && i < context; i++) {
                if (batch.extras.get(element, item, i) == 0) {
                    batch.past.set(element, item, i, sum / known);
                }
            }
        }
    }

    private float[] networkMean(Tensor past, int item) {
        float[] mean = new float[context];
        for (int element = 0; element < elements; element++) {
            for (int i = 0; i < context; i++) {
                mean[i] += Math.max(-SHARED_LIMIT, Math.min(SHARED_LIMIT, past.get(element, item, i))) / elements;
            }
        }
        return mean;
    }

    /** The profile over the context and the horizon, then the share of it that is known. Returns the next column. */
    private int writeProfile(Batch batch, int item, int column, Origin origin, SeasonalProfile profile) {
        Scaling own = batch.scalings.get(item);
        int length = context + horizon;
        float[][] expected = IntStream.range(-context, horizon)
                .mapToObj(step -> profile.at(origin, step, elements))
                .toArray(float[][]::new);
        for (int element = 0; element < elements; element++) {
            int known = 0;
            for (int i = 0; i < length; i++) {
                if (!Float.isNaN(expected[i][element])) {
                    batch.extras.set(element, item, column + i, own.standardize(element, expected[i][element]));
                    known++;
                }
            }
            batch.extras.set(element, item, column + length, (float) known / length);
        }
        return column + length + 1;
    }

    /** The same values for every element. Returns the next column. */
    private int writeShared(Batch batch, int item, int column, float[] values) {
        for (int element = 0; element < elements; element++) {
            System.arraycopy(
                    values, 0, batch.extras.data(), batch.extras.offset(element, item) + column, values.length);
        }
        return column + values.length;
    }

    private static List<Season> seasons(StreamDefinition definition) {
        return definition.requireForecast().seasons().stream()
                .map(length -> new Season(length, definition.zone()))
                .toList();
    }
}
