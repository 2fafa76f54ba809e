package tfm.streamapp.serve;

import java.time.Instant;
import java.util.Arrays;
import java.util.function.Predicate;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.core.forecast.StepForecast;
import tfm.streamapp.store.SeriesStore;
import tfm.streamapp.store.Versioned;

/** What the stores' changelogs tell an instance about series that another one holds. */
public final class Changelogs {
    private Changelogs() {}

    /** The key of a series in {@link Store#SERIES}. With an empty name, the start of all of a stream's. */
    public static String seriesKey(CatalogStream stream, String series) {
        return stream.incarnation() + "/" + series;
    }

    /** Tells a series' keys in {@link Store#OUTLOOKS}. */
    public static Predicate<byte[]> outlooksOf(CatalogStream stream, String series) {
        byte[] some = SeriesStore.key(seriesKey(stream, series), 0).get();
        int length = some.length - Long.BYTES;
        return key -> key.length == some.length && Arrays.equals(key, 0, length, some, 0, length);
    }

    public static StepForecast stepForecast(byte[] value) {
        return PendingForecast.decode(Versioned.opened(Store.OUTLOOKS, value)).stepForecast();
    }

    /** When a series was last served, by its value in {@link Store#SERIES}. */
    public static Instant touched(byte[] value) {
        return SeriesExtent.decode(Versioned.opened(Store.SERIES, value)).touched();
    }
}
