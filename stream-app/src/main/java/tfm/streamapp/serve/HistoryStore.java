package tfm.streamapp.serve;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import tfm.avro.PendingForecast;
import tfm.avro.Score;
import tfm.avro.SeriesState;
import tfm.avro.Spectrum;
import tfm.avro.StoredFrame;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.catalog.report.Tallied;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.streamapp.stage.Expiry;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.Tallies;
import tfm.streamapp.store.TypedStore;

/** One task's series, with their frames, their open forecasts and their last scores. All are keyed by incarnation and series. */
public final class HistoryStore implements SeriesQuota.Holder {
    /** A sweep is part of a transaction, so it must be short. The next one carries on. */
    private static final int DELETES_PER_SWEEP = 20_000;

    /** Of a series, for the page. They lie in a ring of keys. */
    private static final int SCORES = 96;

    private static final Map<Tallied, ToLongFunction<SeriesState>> COUNTS = Map.of(
            Tallied.READINGS_LATE,
            SeriesState::getLate,
            Tallied.READINGS_REPLACED,
            SeriesState::getReplaced,
            Tallied.READINGS_OUT_OF_BOUNDS,
            SeriesState::getOutOfBounds);

    private final TypedStore<SeriesState> series;
    private final TypedStore<StoredFrame> frames;
    private final TypedStore<PendingForecast> outlooks;
    private final TypedStore<Score> scores;
    private final Outputs outputs;
    private final TrialMemos memos;
    private final Tallies tallies;
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    HistoryStore(ProcessorContext<?, ?> context, Outputs outputs, TrialMemos memos, Tallies tallies) {
        this.outputs = outputs;
        this.memos = memos;
        this.tallies = tallies;
        series = TypedStore.of(context, Store.SERIES, SeriesState.class);
        frames = TypedStore.of(context, Store.FRAMES, StoredFrame.class);
        outlooks = TypedStore.of(context, Store.OUTLOOKS, PendingForecast.class);
        scores = TypedStore.of(context, Store.SCORES, Score.class);
        series.forEach((key, state) -> {
            String incarnation = incarnation(StoreKeys.text(key));
            seriesCounts.merge(incarnation, 1, Integer::sum);
            COUNTS.forEach((kind, count) -> tallies.restore(kind, incarnation, count.applyAsLong(state)));
        });
    }

    /** Of a series' key. */
    private static String incarnation(String key) {
        return key.substring(0, key.indexOf('/'));
    }

    Optional<SeriesState> state(String key) {
        return series.get(StoreKeys.of(key));
    }

    /** Stores a spectrum's readings. A new series must first find room in the quota. */
    PlacedFrame put(CatalogStream stream, Spectrum spectrum, float[] sent, SeriesQuota quota, Instant now) {
        String key = stream.seriesKey(spectrum.getSeries());
        SeriesState before = state(key).orElseGet(() -> {
            quota.checkRoomIn(stream);
            seriesCounts.merge(stream.incarnation(), 1, Integer::sum);
            return OpenSeries.empty(spectrum.getTime());
        });
        PlacedFrame frame = new OpenSeries(stream, key, frames, before).put(spectrum, sent, now);
        if (before.getCourse().getAgreeing() < 2
                || !frame.series().start().equals(before.getCourse().getStart())) {
            memos.drop(this, key);
        } else if (frame.slot() <= before.getCourse().getAhead()) {
            memos.rewritten(this, key, frame.slot());
        }
        return frame;
    }

    /** Stores the state of a frame's series, once its tasks are done with it. */
    void close(PlacedFrame frame, Instant now) {
        SeriesState after = frame.series().state(now);
        series.put(StoreKeys.of(frame.series().key()), after);
        COUNTS.forEach((kind, count) -> {
            long more =
                    count.applyAsLong(after) - count.applyAsLong(frame.series().before());
            tallies.add(kind, frame.stream().incarnation(), more);
            outputs.meters().count(kind, frame.stream().name(), more);
        });
    }

    Scoring scoring(PlacedFrame frame) {
        return new Scoring(
                frame.stream(), frame.series().key(), outlooks, outputs.limits().storeBytes());
    }

    void keep(PlacedFrame frame, Score score) {
        scores.put(StoreKeys.of(frame.series().key(), Math.floorMod(frame.slot(), SCORES)), score);
    }

    TrialMemo trials(CatalogStream stream, String name, String model) {
        return memos.of(this, stream.seriesKey(name), stream, model);
    }

    @Override
    public int seriesCount(String incarnation) {
        return seriesCounts.getOrDefault(incarnation, 0);
    }

    boolean isEmpty() {
        return seriesCounts.isEmpty();
    }

    void sweep(Expiry expiry) {
        Map<String, SeriesState> gone = new LinkedHashMap<>();
        series.forEach((key, state) -> {
            if (expiry.isGone(incarnation(StoreKeys.text(key)), state.getTouched())) {
                gone.put(StoreKeys.text(key), state);
            }
        });
        int left = DELETES_PER_SWEEP;
        for (Map.Entry<String, SeriesState> entry : gone.entrySet()) {
            String key = entry.getKey();
            for (TypedStore<?> store : List.of(frames, outlooks, scores)) {
                left -= store.delete(key, Long.MIN_VALUE, Long.MAX_VALUE, left);
            }
            if (left == 0) {
                return;
            }
            series.put(StoreKeys.of(key), null);
            seriesCounts.computeIfPresent(incarnation(key), (incarnation, count) -> count > 1 ? count - 1 : null);
            COUNTS.forEach((kind, count) -> tallies.add(kind, incarnation(key), -count.applyAsLong(entry.getValue())));
        }
    }
}
