package tfm.streamapp.assemble;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.streamapp.stage.Expiry;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.store.SeriesStore;
import tfm.streamapp.store.Versioned;

/** The open frames of one task's series. Their grids and partial frames are in two persistent stores, and which frames are open is rebuilt from those. */
public final class OpenFrameStore implements SeriesQuota.Holder {

    /** How long a closed frame is kept. A later reading still merges into the history, but its spectrum shows it alone. */
    private static final Duration KEPT = Duration.ofHours(1);

    private final KeyValueStore<String, byte[]> grids;
    private final SeriesStore partials;
    private final Map<OpenFrames.Key, OpenFrames> bySeries = new HashMap<>();
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    /** Where the last sweep ran out of time. */
    private @Nullable Bytes swept;

    OpenFrameStore(ProcessorContext<?, ?> context) {
        grids = context.getStateStore(Store.GRIDS.label());
        partials = new SeriesStore(context.getStateStore(Store.DRAFTS.label()));
        try (KeyValueIterator<String, byte[]> all = grids.all()) {
            all.forEachRemaining(entry -> open(OpenFrames.Key.parse(entry.key), ReadingGrid.decode(entry.value)));
        }
        partials.scan(
                null,
                () -> true,
                (series, slot, value) -> Optional.ofNullable(bySeries.get(OpenFrames.Key.parse(series)))
                        .ifPresent(openFrames -> openFrames.track(slot, PartialFrame.decode(value))));
    }

    /** The caches turn the many writes to one frame into one for each commit. */
    public static List<StoreBuilder<?>> stores() {
        return List.of(
                Versioned.store(Store.GRIDS, Serdes.String()).withCachingEnabled(),
                SeriesStore.builder(Store.DRAFTS).withCachingEnabled());
    }

    /** A series' open frames, with the given grid if it is new. That is stored when its first reading is placed. */
    OpenFrames openFrames(CatalogStream stream, String series, Supplier<ReadingGrid> first) {
        OpenFrames.Key key = new OpenFrames.Key(stream.incarnation(), stream.name(), series);
        return Objects.requireNonNullElseGet(bySeries.get(key), () -> open(key, first.get()));
    }

    /** Those with open frames. */
    List<OpenFrames> waiting() {
        return bySeries.values().stream().filter(OpenFrames::isWaiting).toList();
    }

    @Override
    public int seriesCount(String incarnation) {
        return seriesCounts.getOrDefault(incarnation, 0);
    }

    boolean isEmpty() {
        return bySeries.isEmpty();
    }

    /** Deletes frames that closed long ago, and the series that are gone. One with an open frame is not silent. */
    void sweep(Expiry expiry, BooleanSupplier inTime) {
        for (OpenFrames openFrames : List.copyOf(bySeries.values())) {
            OpenFrames.Key key = openFrames.key();
            if (expiry.isGone(key.incarnation(), openFrames.isWaiting() ? expiry.now() : openFrames.lastClosed())) {
                grids.put(key.text(), null);
                bySeries.remove(key);
                seriesCounts.computeIfPresent(key.incarnation(), (incarnation, count) -> count > 1 ? count - 1 : null);
            }
        }
        swept = partials.scan(swept, inTime, (series, slot, value) -> {
            PartialFrame partial = PartialFrame.decode(value);
            OpenFrames owner = bySeries.get(OpenFrames.Key.parse(series));
            if (owner == null
                    || (!partial.isOpen() && partial.since().plus(KEPT).isBefore(expiry.now()))) {
                partials.put(series, slot, null);
                if (owner != null && partial.accumulates()) {
                    owner.dropSums(slot);
                }
            }
        });
    }

    private OpenFrames open(OpenFrames.Key key, ReadingGrid grid) {
        OpenFrames openFrames = new OpenFrames(key, grid, partials, changed -> grids.put(key.text(), changed.encode()));
        bySeries.put(key, openFrames);
        seriesCounts.merge(key.incarnation(), 1, Integer::sum);
        return openFrames;
    }
}
