package tfm.streamapp.topology;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import tfm.catalog.CatalogStream;

/** One task's series, their frames and their open forecasts, in three persistent stores. All are keyed by incarnation and series. */
final class HistoryStore implements SeriesQuota.Holder {
    static final String SERIES = "series";
    static final String FRAMES = "frames";
    static final String OUTLOOKS = "outlooks";

    /** A sweep is part of a transaction, so it must be short. The next one carries on. */
    private static final int DELETES_PER_SWEEP = 20_000;

    private final KeyValueStore<String, byte[]> series;
    private final SeriesStore frames;
    private final SeriesStore outlooks;
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    HistoryStore(ProcessorContext<?, ?> context) {
        series = context.getStateStore(SERIES);
        frames = new SeriesStore(context.getStateStore(FRAMES));
        outlooks = new SeriesStore(context.getStateStore(OUTLOOKS));
        keys().forEach(key -> seriesCounts.merge(incarnation(key), 1, Integer::sum));
    }

    static StoreBuilder<?> seriesStore() {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(SERIES), Serdes.String(), Serdes.ByteArray());
    }

    Optional<StoredSeries> find(CatalogStream stream, String name) {
        return Optional.ofNullable(series.get(key(stream, name)))
                .map(bytes -> open(stream, name, SeriesExtent.decode(bytes)));
    }

    /** A series whose grid starts at this time. It is stored with its first frame. */
    StoredSeries create(CatalogStream stream, String name, Instant start) {
        seriesCounts.merge(stream.incarnation(), 1, Integer::sum);
        return open(stream, name, SeriesExtent.empty(start));
    }

    Scoring scoring(CatalogStream stream, String name) {
        return new Scoring(stream, key(stream, name), outlooks);
    }

    @Override
    public int seriesCount(String incarnation) {
        return seriesCounts.getOrDefault(incarnation, 0);
    }

    /** Deletes what deleted and replaced streams left behind. */
    void sweep(Supplier<Set<String>> currentIncarnations) {
        Set<String> current = seriesCounts.isEmpty() ? Set.of() : currentIncarnations.get();
        if (current.containsAll(seriesCounts.keySet())) {
            return;
        }
        int left = DELETES_PER_SWEEP;
        for (String key : keys()) {
            if (!current.contains(incarnation(key))) {
                left -= frames.delete(key, Long.MIN_VALUE, Long.MAX_VALUE, left);
                left -= outlooks.delete(key, Long.MIN_VALUE, Long.MAX_VALUE, left);
                if (left == 0) {
                    return;
                }
                series.delete(key);
            }
        }
        seriesCounts.keySet().retainAll(current);
    }

    private StoredSeries open(CatalogStream stream, String name, SeriesExtent extent) {
        String key = key(stream, name);
        return new StoredSeries(stream, key, frames, extent, changed -> series.put(key, changed.encode()));
    }

    private List<String> keys() {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = series.all()) {
            all.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
    }

    private static String key(CatalogStream stream, String name) {
        return stream.incarnation() + "/" + name;
    }

    private static String incarnation(String key) {
        return key.substring(0, key.indexOf('/'));
    }
}
