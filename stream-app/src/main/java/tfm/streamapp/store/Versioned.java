package tfm.streamapp.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import tfm.catalog.NewerFormatException;
import tfm.catalog.client.Store;
import tfm.streamapp.legacy.OldValues;

/** Puts the format version in front of each value of a state store, so that no release misreads a later one's. */
public final class Versioned {
    private Versioned() {}

    public static <K> StoreBuilder<KeyValueStore<K, byte[]>> store(Store store, Serde<K> keys) {
        return Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(store.label()),
                keys,
                Serdes.<byte[]>serdeFrom(
                        (topic, value) -> value == null
                                ? null
                                : ByteBuffer.allocate(1 + value.length)
                                        .put(version(store))
                                        .put(value)
                                        .array(),
                        (topic, value) -> value == null ? null : opened(store, value)));
    }

    public static byte[] opened(Store store, byte[] value) {
        if (value[0] < 1 || value[0] > version(store)) {
            throw new NewerFormatException("the state store " + store.label(), Byte.toString(value[0]), version(store));
        }
        return OldValues.converted(store, Arrays.copyOfRange(value, 1, value.length));
    }

    private static byte version(Store store) {
        return (byte) (store == Store.OUTLOOKS ? 2 : NewerFormatException.VERSION);
    }
}
