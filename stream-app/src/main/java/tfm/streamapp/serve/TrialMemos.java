package tfm.streamapp.serve;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Optional;
import tfm.catalog.CatalogStream;
import tfm.core.forecast.calibration.TrialMemo;

/**
 * The {@link TrialMemo} of each series of this instance, in a small share of the heap. A series that finds no room gets the same forecasts, more slowly.
 * A memo belongs to one opening of a task's stores, so none outlives an aborted transaction or a move to another instance.
 */
public final class TrialMemos {
    private static final int SHARE_OF_HEAP = 16;

    private final Cache<Key, Entry> cache = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP)
            .<Key, Entry>weigher((key, entry) -> entry.bytes)
            .build();

    private record Key(HistoryStore store, String series) {}

    /** @param madeUnder all that its trials depend on, beside the frames */
    private record Entry(List<Object> madeUnder, TrialMemo memo, int bytes) {}

    /** Covariates can change for any time, so a stream that has them starts anew for each forecast. */
    TrialMemo of(HistoryStore store, String series, CatalogStream stream, String model) {
        TrialMemo fresh = new TrialMemo(stream.definition().requireForecast().horizon());
        if (!stream.definition().covariates().isEmpty()) {
            return fresh;
        }
        List<Object> now = List.of(
                model,
                stream.definition(),
                stream.signalStream().layout().id(),
                stream.forgettings().size());
        Key key = new Key(store, series);
        Entry known = cache.getIfPresent(key);
        if (known != null && known.madeUnder.equals(now)) {
            return known.memo;
        }
        cache.put(key, new Entry(now, fresh, fresh.bytes(stream.signalStream().values())));
        return fresh;
    }

    void rewritten(HistoryStore store, String series, long slot) {
        Optional.ofNullable(cache.getIfPresent(new Key(store, series))).ifPresent(entry -> entry.memo.rewritten(slot));
    }

    void drop(HistoryStore store, String series) {
        cache.invalidate(new Key(store, series));
    }

    void drop(HistoryStore store) {
        cache.asMap().keySet().removeIf(key -> key.store.equals(store));
    }
}
