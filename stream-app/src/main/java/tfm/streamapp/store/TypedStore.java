package tfm.streamapp.store;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;

/**
 * One task's part of a store, by {@link StoreKeys}.
 *
 * @param <V> the one kind of record that it holds
 */
public record TypedStore<V extends SpecificRecord>(Store store, Class<V> type, KeyValueStore<Bytes, byte[]> bytes) {
    private static final int DELETED_BY_KEY = 1000;

    public static StoreBuilder<?> builder(Store store) {
        return Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(store.label()), Serdes.Bytes(), Serdes.ByteArray());
    }

    public static <V extends SpecificRecord> TypedStore<V> of(
            ProcessorContext<?, ?> context, Store store, Class<V> type) {
        return new TypedStore<>(store, type, context.getStateStore(store.label()));
    }

    public Optional<V> get(Bytes key) {
        return Optional.ofNullable(bytes.get(key)).map(value -> StateFormat.decode(store, value, type));
    }

    /** Null deletes. */
    public void put(Bytes key, @Nullable V value) {
        bytes.put(key, value == null ? null : StateFormat.encode(value));
    }

    /** Visits all entries. The visitor may write. */
    public void forEach(BiConsumer<Bytes, V> visitor) {
        scan(null, null, () -> true, visitor);
    }

    /** Visits the entries between two keys while there is time. Null is an open end. Returns the key to go on from, or null at the end. */
    public @Nullable Bytes scan(
            @Nullable Bytes from, @Nullable Bytes to, BooleanSupplier inTime, BiConsumer<Bytes, V> visitor) {
        try (KeyValueIterator<Bytes, byte[]> rest = bytes.range(from, to)) {
            while (rest.hasNext()) {
                KeyValue<Bytes, byte[]> entry = rest.next();
                if (!inTime.getAsBoolean()) {
                    return entry.key;
                }
                visitor.accept(entry.key, StateFormat.decode(store, entry.value, type));
            }
            return null;
        }
    }

    /** Deletes a series' values from the first number to the last. A range scan would run on over all the deleted keys after them, so a few are deleted by key. */
    public void deleteAll(String series, long first, long last) {
        if (last - first < DELETED_BY_KEY) {
            LongStream.rangeClosed(first, last)
                    .mapToObj(number -> StoreKeys.of(series, number))
                    .filter(key -> bytes.get(key) != null)
                    .forEach(key -> put(key, null));
        } else {
            delete(series, first, last, Integer.MAX_VALUE);
        }
    }

    /** Deletes up to {@code most} of them, and returns how many there were. */
    public int delete(String series, long first, long last, int most) {
        int deleted = 0;
        try (KeyValueIterator<Bytes, byte[]> range =
                bytes.range(StoreKeys.of(series, first), StoreKeys.of(series, last))) {
            for (; deleted < most && range.hasNext(); deleted++) {
                put(range.next().key, null);
            }
        }
        return deleted;
    }
}
