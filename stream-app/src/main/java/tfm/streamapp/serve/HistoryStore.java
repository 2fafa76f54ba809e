package tfm.streamapp.serve;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.streamapp.stage.Expiry;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.store.SeriesStore;
import tfm.streamapp.store.Versioned;

/** One task's series, their frames and their open forecasts, in three persistent stores. All are keyed by incarnation and series. */
public final class HistoryStore implements SeriesQuota.Holder {

    /** A sweep is part of a transaction, so it must be short. The next one carries on. */
    private static final int DELETES_PER_SWEEP = 20_000;

    private final KeyValueStore<String, byte[]> series;
    private final SeriesStore frames;
    private final int mostBytes;
    private final TrialMemos memos;
    private final SeriesStore stepForecasts;
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    /** No value may have more than so many bytes. */
    HistoryStore(ProcessorContext<?, ?> context, int mostBytes, TrialMemos memos) {
        this.memos = memos;
        this.mostBytes = mostBytes;
        series = context.getStateStore(Store.SERIES.label());
        frames = new SeriesStore(context.getStateStore(Store.FRAMES.label()));
        stepForecasts = new SeriesStore(context.getStateStore(Store.OUTLOOKS.label()));
        extents().keySet().forEach(key -> seriesCounts.merge(incarnation(key), 1, Integer::sum));
    }

    public static List<StoreBuilder<?>> stores() {
        return List.of(
                Versioned.store(Store.SERIES, Serdes.String()),
                SeriesStore.builder(Store.FRAMES),
                SeriesStore.builder(Store.OUTLOOKS));
    }

    Optional<StoredSeries> find(CatalogStream stream, String name) {
        return Optional.ofNullable(series.get(Changelogs.seriesKey(stream, name)))
                .map(bytes -> open(stream, name, SeriesExtent.decode(bytes)));
    }

    /** A series whose grid starts at this time. It is stored with its first frame. */
    StoredSeries create(CatalogStream stream, String name, Instant start) {
        memos.drop(this, Changelogs.seriesKey(stream, name));
        seriesCounts.merge(stream.incarnation(), 1, Integer::sum);
        return open(stream, name, SeriesExtent.empty(start));
    }

    Scoring scoring(CatalogStream stream, String name) {
        return new Scoring(stream, Changelogs.seriesKey(stream, name), stepForecasts, mostBytes);
    }

    TrialMemo trials(CatalogStream stream, String name, String model) {
        return memos.of(this, Changelogs.seriesKey(stream, name), stream, model);
    }

    /** A frame was written into a slot that is not past the series' newest. */
    void rewritten(CatalogStream stream, String name, long slot) {
        memos.rewritten(this, Changelogs.seriesKey(stream, name), slot);
    }

    Alerts alerts(CatalogStream stream, String name) {
        return new Alerts(stream.definition(), Changelogs.seriesKey(stream, name), stepForecasts);
    }

    @Override
    public int seriesCount(String incarnation) {
        return seriesCounts.getOrDefault(incarnation, 0);
    }

    boolean isEmpty() {
        return seriesCounts.isEmpty();
    }

    void sweep(Expiry expiry) {
        int left = DELETES_PER_SWEEP;
        for (Map.Entry<String, SeriesExtent> entry : extents().entrySet()) {
            String key = entry.getKey();
            if (expiry.isGone(incarnation(key), entry.getValue().touched())) {
                left -= frames.delete(key, Long.MIN_VALUE, Long.MAX_VALUE, left);
                left -= stepForecasts.delete(key, Long.MIN_VALUE, Long.MAX_VALUE, left);
                if (left == 0) {
                    return;
                }
                series.put(key, null);
                seriesCounts.computeIfPresent(incarnation(key), (incarnation, count) -> count > 1 ? count - 1 : null);
            }
        }
    }

    private StoredSeries open(CatalogStream stream, String name, SeriesExtent extent) {
        String key = Changelogs.seriesKey(stream, name);
        return new StoredSeries(stream, key, frames, extent, changed -> series.put(key, changed.encode()));
    }

    private Map<String, SeriesExtent> extents() {
        Map<String, SeriesExtent> extents = new LinkedHashMap<>();
        try (KeyValueIterator<String, byte[]> all = series.all()) {
            all.forEachRemaining(entry -> extents.put(entry.key, SeriesExtent.decode(entry.value)));
        }
        return extents;
    }

    private static String incarnation(String key) {
        return key.substring(0, key.indexOf('/'));
    }
}
