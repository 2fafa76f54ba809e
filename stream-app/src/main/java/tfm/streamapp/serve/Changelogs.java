package tfm.streamapp.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Utils;
import tfm.catalog.CatalogStream;
import tfm.catalog.Incarnation;
import tfm.catalog.client.Store;
import tfm.streamapp.store.SeriesStore;
import tfm.streamapp.store.Versioned;

/** What the stores' changelogs tell an instance about series that another one holds. */
public final class Changelogs {
    private Changelogs() {}

    /** The key of a series in {@link Store#SERIES}. With an empty name, the start of all of a stream's. */
    public static String seriesKey(Incarnation stream, String series) {
        return stream.incarnation() + "/" + series;
    }

    /** Tells a series' keys in {@link Store#FRAMES}, each of which has the {@linkplain SeriesStore#number number} of a slot. */
    public static Predicate<byte[]> keysOf(CatalogStream stream, String series) {
        byte[] some = SeriesStore.key(seriesKey(stream, series), 0).get();
        int length = some.length - Long.BYTES;
        return key -> key.length == some.length && Arrays.equals(key, 0, length, some, 0, length);
    }

    /** A value of {@link Store#SERIES}. */
    public static SeriesExtent extent(byte[] value) {
        return SeriesExtent.decode(Versioned.opened(Store.SERIES, value));
    }

    /** A value of {@link Store#FRAMES}, as a forecast would read it today. */
    public static Optional<float[]> frame(CatalogStream stream, byte[] value) {
        return StoredFrame.decode(Versioned.opened(Store.FRAMES, value)).readingsIn(stream);
    }

    /** As Kafka's default partitioner, which the topology's sinks use. A changelog has the partitions of its input. */
    public static int partition(CatalogStream stream, String series, int partitions) {
        return Utils.toPositive(Utils.murmur2(stream.key(series).getBytes(UTF_8))) % partitions;
    }
}
