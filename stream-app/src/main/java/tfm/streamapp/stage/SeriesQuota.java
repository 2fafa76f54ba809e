package tfm.streamapp.stage;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tfm.catalog.CatalogStream;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** Limits the series of each stream over all tasks of this instance, so that a wrong producer cannot fill the disk. */
public final class SeriesQuota {
    private final int limit;
    private final Set<Holder> stores = ConcurrentHashMap.newKeySet();

    /** One task's store. */
    public interface Holder {
        int seriesCount(String incarnation);
    }

    public SeriesQuota(int limit) {
        this.limit = limit;
    }

    public void join(Holder store) {
        stores.add(store);
    }

    public void leave(Holder store) {
        stores.remove(store);
    }

    public void checkRoomIn(CatalogStream stream) {
        if (stores.stream()
                        .mapToInt(store -> store.seriesCount(stream.incarnation()))
                        .sum()
                >= limit) {
            throw new BadRecordException(
                    Reason.TOO_MANY_SERIES,
                    stream.name() + " already has the limit of " + limit
                            + " series on this instance; TFM_MAX_SERIES raises it");
        }
    }
}
