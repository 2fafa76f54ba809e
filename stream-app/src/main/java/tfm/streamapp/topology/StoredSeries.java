package tfm.streamapp.topology;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.forecast.Forecaster;
import tfm.core.history.History;
import tfm.core.history.TimeGrid;

/** The {@link History} of one series in the state stores, for the handling of one record. */
final class StoredSeries implements History {
    private final CatalogStream stream;
    private final String key;
    private final FrameStore frames;
    private final Consumer<SeriesExtent> save;
    private SeriesExtent extent;

    StoredSeries(
            CatalogStream stream, String key, FrameStore frames, SeriesExtent extent, Consumer<SeriesExtent> save) {
        this.stream = stream;
        this.key = key;
        this.frames = frames;
        this.extent = extent;
        this.save = save;
    }

    @Override
    public TimeGrid grid() {
        return stream.stream().grid(extent.start());
    }

    @Override
    public float @Nullable [] frame(long slot) {
        if (slot < extent.oldest() || slot > extent.newest()) {
            return null;
        }
        return frames.get(key, slot)
                .flatMap(stored -> stream.align(stored.layout(), stored.readings()))
                .orElse(null);
    }

    Instant newest() {
        return grid().time(extent.newest());
    }

    /** Stores or replaces a frame, and drops those that no forecast can reach any more. True if it is the newest. */
    boolean put(long slot, float[] readings) {
        boolean isNewest = slot > extent.newest();
        long newest = Math.max(slot, extent.newest());
        long firstNeeded = newest + 1 - Forecaster.reach(stream.definition());
        if (slot < firstNeeded) {
            return false;
        }
        frames.put(key, slot, new FrameStore.Stored(stream.stream().layout().id(), readings));
        if (extent.oldest() < firstNeeded) {
            frames.delete(key, extent.oldest(), firstNeeded - 1, Integer.MAX_VALUE);
        }
        extent = new SeriesExtent(extent.start(), Math.max(firstNeeded, Math.min(slot, extent.oldest())), newest);
        save.accept(extent);
        return isNewest;
    }
}
