package tfm.streamapp.serve;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Covariates;
import tfm.core.history.History;
import tfm.core.history.Scaling;
import tfm.core.history.TimeGrid;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.streamapp.store.SeriesStore;

/** The {@link History} of one series in the state stores, for the handling of one record. */
final class StoredSeries implements History {
    /** A forecast reads most frames several times, so up to this many of their values stay decoded. */
    private static final int CACHED_VALUES = 4_000_000;

    private final CatalogStream stream;
    private final String key;
    private final SeriesStore frames;
    private final Consumer<SeriesExtent> save;
    private final Map<Long, float[]> cache = new HashMap<>();
    private SeriesExtent extent;
    private Covariates covariates = Covariates.NONE;

    StoredSeries(
            CatalogStream stream, String key, SeriesStore frames, SeriesExtent extent, Consumer<SeriesExtent> save) {
        this.stream = stream;
        this.key = key;
        this.frames = frames;
        this.extent = extent;
        this.save = save;
    }

    /** How many of a series' last slots the definition's tasks read. One is always kept, so that every series is listed. */
    static long reach(SignalStream stream) {
        StreamDefinition definition = stream.definition();
        return definition.forecast() != null
                ? Model.reach(stream)
                : definition.scalesRecently() ? Scaling.RECENT_FRAMES : 1;
    }

    @Override
    public TimeGrid grid() {
        return stream.signalStream().grid(extent.start());
    }

    @Override
    public float @Nullable [] frame(long slot) {
        float[] frame = cache.get(slot);
        if (frame == null && slot >= extent.oldest() && slot <= extent.newest()) {
            frame = frames.get(key, slot)
                    .map(StoredFrame::decode)
                    .flatMap(stored -> stored.readingsIn(stream))
                    .orElse(null);
            if (frame != null && (long) cache.size() * frame.length < CACHED_VALUES) {
                cache.put(slot, frame);
            }
        }
        return frame;
    }

    @Override
    public Covariates covariates() {
        return covariates;
    }

    /** Only a forecast needs them, so they are not read with the series. */
    StoredSeries knowing(Covariates known) {
        covariates = known;
        return this;
    }

    /** Without a period, each frame takes the next slot. */
    long slotOf(Instant time) {
        return stream.definition().period() == null ? extent.newest() + 1 : grid().slot(time);
    }

    long newestSlot() {
        return extent.newest();
    }

    Instant newest() {
        return grid().time(extent.newest());
    }

    /** Stores or replaces a frame, and drops those that no task can reach any more. */
    void put(long slot, float[] readings, Instant now) {
        long newest = Math.max(slot, extent.newest());
        long firstNeeded = newest + 1 - reach(stream.signalStream());
        if (slot < firstNeeded) {
            return;
        }
        cache.clear();
        frames.put(key, slot, StoredFrame.of(stream, readings).encode());
        if (extent.oldest() < firstNeeded) {
            frames.deleteAll(key, extent.oldest(), Math.min(extent.newest(), firstNeeded - 1));
        }
        extent = new SeriesExtent(extent.start(), Math.max(firstNeeded, Math.min(slot, extent.oldest())), newest, now);
        save.accept(extent);
    }
}
