package tfm.streamapp.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;
import tfm.catalog.client.Store;

/** Values by series and number. A series' keys are adjacent and sort by number, so its old frames are one range. */
public record SeriesStore(KeyValueStore<Bytes, byte[]> store) {
    private static final int DELETED_BY_KEY = 1000;

    public static StoreBuilder<?> builder(Store store) {
        return Versioned.store(store, Serdes.Bytes());
    }

    /** Takes an entry. */
    public interface Visitor {
        void visit(String series, long number, byte[] value);
    }

    /** Visits the entries from a key on, or from the first, while there is time. Returns the key to go on from, or null at the end. */
    public @Nullable Bytes scan(@Nullable Bytes from, BooleanSupplier inTime, Visitor visitor) {
        try (KeyValueIterator<Bytes, byte[]> rest = store.range(from, null)) {
            while (rest.hasNext()) {
                KeyValue<Bytes, byte[]> entry = rest.next();
                if (!inTime.getAsBoolean()) {
                    return entry.key;
                }
                ByteBuffer key = ByteBuffer.wrap(entry.key.get());
                int length = key.getShort();
                visitor.visit(new String(key.array(), Short.BYTES, length, UTF_8), number(entry.key), entry.value);
            }
            return null;
        }
    }

    /** Visits one series' entries from number 0 on. */
    public void visit(String series, Visitor visitor) {
        try (KeyValueIterator<Bytes, byte[]> all = store.range(key(series, 0), key(series, Long.MAX_VALUE))) {
            all.forEachRemaining(entry -> visitor.visit(series, number(entry.key), entry.value));
        }
    }

    /** Null deletes. */
    public void put(String series, long number, byte @Nullable [] value) {
        store.put(key(series, number), value);
    }

    public Optional<byte[]> get(String series, long number) {
        return Optional.ofNullable(store.get(key(series, number)));
    }

    /** Deletes from the first number to the last. A range scan would run on over all the deleted keys after them, so a few are deleted by key. */
    public void deleteAll(String series, long first, long last) {
        if (last - first < DELETED_BY_KEY) {
            LongStream.rangeClosed(first, last)
                    .filter(number -> get(series, number).isPresent())
                    .forEach(number -> put(series, number, null));
        } else {
            delete(series, first, last, Integer.MAX_VALUE);
        }
    }

    /** Deletes up to {@code most} values from the first number to the last, and returns how many there were. */
    public int delete(String series, long first, long last, int most) {
        int deleted = 0;
        try (KeyValueIterator<Bytes, byte[]> range = store.range(key(series, first), key(series, last))) {
            for (; deleted < most && range.hasNext(); deleted++) {
                store.put(range.next().key, null);
            }
        }
        return deleted;
    }

    /** The length keeps series "a" apart from "ab". Flipping the sign bit sorts negative numbers first. */
    public static Bytes key(String series, long number) {
        byte[] name = series.getBytes(UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(Short.BYTES + name.length + Long.BYTES)
                .putShort((short) name.length)
                .put(name)
                .putLong(number ^ Long.MIN_VALUE)
                .array());
    }

    public static long number(Bytes key) {
        return ByteBuffer.wrap(key.get()).getLong(key.get().length - Long.BYTES) ^ Long.MIN_VALUE;
    }
}
