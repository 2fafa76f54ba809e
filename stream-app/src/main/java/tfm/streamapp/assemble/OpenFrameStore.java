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
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import tfm.avro.Draft;
import tfm.avro.GridState;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.streamapp.stage.Expiry;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.store.TypedStore;

/** The open frames of one task's series. Their grids and partial frames are in two persistent stores, and which frames are open is rebuilt from those. */
public final class OpenFrameStore implements SeriesQuota.Holder {

    /** How long a closed frame is kept. A later reading still merges into the history, but its spectrum shows it alone. */
    private static final Duration KEPT = Duration.ofHours(1);

    private final TypedStore<GridState> grids;
    private final TypedStore<Draft> partials;
    private final Map<OpenFrames.Key, OpenFrames> bySeries = new HashMap<>();
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    /** Where the last sweep ran out of time. */
    private @Nullable Bytes swept;

    OpenFrameStore(ProcessorContext<?, ?> context) {
        grids = TypedStore.of(context, Store.GRIDS, GridState.class);
        partials = TypedStore.of(context, Store.DRAFTS, Draft.class);
        grids.forEach((key, grid) -> open(OpenFrames.Key.parse(StoreKeys.text(key)), ReadingGrid.of(grid)));
        partials.forEach((key, draft) ->
                owner(key).ifPresent(openFrames -> openFrames.track(StoreKeys.number(key), PartialFrame.of(draft))));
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
                grids.put(StoreKeys.of(key.text()), null);
                bySeries.remove(key);
                seriesCounts.computeIfPresent(key.incarnation(), (incarnation, count) -> count > 1 ? count - 1 : null);
            }
        }
        swept = partials.scan(swept, null, inTime, (key, draft) -> {
            Optional<OpenFrames> owner = owner(key);
            boolean old = !draft.getOpen() && draft.getSince().plus(KEPT).isBefore(expiry.now());
            if (owner.isEmpty()
                    || (old && (draft.getCounts().isEmpty() || owner.get().dropSums(StoreKeys.number(key))))) {
                partials.put(key, null);
            }
        });
    }

    private Optional<OpenFrames> owner(Bytes draft) {
        return Optional.ofNullable(bySeries.get(OpenFrames.Key.parse(StoreKeys.series(draft))));
    }

    private OpenFrames open(OpenFrames.Key key, ReadingGrid grid) {
        OpenFrames openFrames =
                new OpenFrames(key, grid, partials, changed -> grids.put(StoreKeys.of(key.text()), changed.state()));
        bySeries.put(key, openFrames);
        seriesCounts.merge(key.incarnation(), 1, Integer::sum);
        return openFrames;
    }
}
