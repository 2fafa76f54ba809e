package tfm.streamapp.serve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.PendingForecast;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.StoreKeys;
import tfm.core.definition.Assumption;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.domain.Layout;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.score.Anomaly;
import tfm.core.score.Errors;
import tfm.core.score.KnotForecast;
import tfm.core.tensor.Tensor;
import tfm.streamapp.store.TypedStore;
import tfm.wire.codec.Floats;

/**
 * Keeps a series' forecasts until the frames that they speak of arrive, and scores them then. Step s needs only the last s
 * forecasts, so it has a ring of keys: the store never grows, and its changelog compacts without tombstones.
 */
record Scoring(CatalogStream stream, String series, TypedStore<PendingForecast> store, int mostBytes) {
    /** The state grows with the square of the horizon, so a longer one has only every second step scored, or third. */
    private static final int MOST_STEPS = 64;

    /** Of one step's members. Fewer are kept if a record of the changelog would not take them. */
    private static final int MOST_VALUES = 3_300_000;

    /** Of a forecast whose first step is in this slot: each value's quantile function. */
    void keepKnots(long first, String model, Scenarios scenarios) {
        List<KnotForecast> all = KnotForecast.of(scenarios);
        steps().forEach(step -> put(
                step, first, model, all.get(step - 1).point(), all.get(step - 1).knots(), scenarios.kind()));
    }

    /** The same with its members. A score needs two. */
    void keepMembers(long first, String model, Scenarios scenarios) {
        if (room() < 2) {
            return;
        }
        int kept = Math.min(stream.definition().requireForecast().members(), room());
        steps().forEach(step -> {
            StepForecast own = scenarios.at(step - 1);
            put(step, first, model, own.point(), Arrays.copyOf(own.members(), kept), null);
        });
    }

    /** For so many rows beside the point. */
    int room() {
        return Math.min(MOST_VALUES / layout().values(), mostBytes / Float.BYTES / layout().values() - 1);
    }

    /** Empty if the frame has no reading, or was not forecast with today's elements. */
    Optional<Score> score(PlacedFrame frame, float[] usualErrors) {
        float[] readings = frame.readings();
        Layout layout = layout();
        List<StepForecast> stepForecasts = new ArrayList<>();
        List<StepScore> steps = new ArrayList<>();
        steps().forEach(step -> store.get(StoreKeys.ofOutlook(series, step, frame.slot()))
                .filter(stored ->
                        stored.getSlot() == frame.slot() && stored.getLayout().equals(layout.id()))
                .ifPresent(stored -> {
                    float[] point = Floats.array(stored.getPoint());
                    float[][] rows = Tensor.matrix(
                                    stored.getRows().size() / point.length,
                                    point.length,
                                    Floats.array(stored.getRows()))
                            .items();
                    StreamDefinition definition =
                            stream.definition().assumingAtMost(Assumption.valueOf(stored.getAssumed()));
                    KnotForecast knots = new KnotForecast(point, rows);
                    StepForecast members = stored.getKnots() ? knots.strata(definition) : new StepForecast(point, rows);
                    Optional<KnotForecast.Means> means = stored.getKnots()
                            ? knots.score(definition, members, readings)
                            : new Errors()
                                    .add(members, readings)
                                    .scores()
                                    .map(scores ->
                                            new KnotForecast.Means(scores.mae(), scores.crps(), scores.coverage()));
                    means.ifPresent(scores -> {
                        stepForecasts.add(members);
                        steps.add(
                                new StepScore(step, stored.getModel(), scores.mae(), scores.crps(), scores.coverage()));
                    });
                }));
        return Anomaly.of(
                        stepForecasts,
                        readings,
                        stream.definition()
                                .yieldingTo(Stream.of(readings))
                                .kind()
                                .counts(),
                        usualErrors)
                .map(anomaly -> new Score(
                        stream.name(),
                        frame.spectrum().getSeries(),
                        frame.spectrum().getTime(),
                        anomaly.score(),
                        anomaly.suspects().stream()
                                .map(value -> layout.elements().get(value / layout.channels()))
                                .distinct()
                                .toList(),
                        steps,
                        frame.revision()));
    }

    /** Knots are latent, so they come with the kind that their forecast was held to. Members are within that already. */
    private void put(int step, long first, String model, float[] point, float[][] rows, @Nullable ValueKind ofKnots) {
        long slot = first + step - 1;
        store.put(
                StoreKeys.ofOutlook(series, step, slot),
                new PendingForecast(
                        slot,
                        layout().id(),
                        model,
                        Floats.list(point),
                        Floats.list(Tensor.ofRows(rows).data()),
                        ofKnots != null,
                        (ofKnots == null ? Assumption.NOTHING : ofKnots.implied()).name()));
    }

    private Layout layout() {
        return stream.signalStream().layout();
    }

    /** Counted from 1. */
    private IntStream steps() {
        int horizon = stream.definition().requireForecast().horizon();
        return IntStream.iterate(1, step -> step <= horizon, step -> step + (horizon - 1) / MOST_STEPS + 1);
    }
}
