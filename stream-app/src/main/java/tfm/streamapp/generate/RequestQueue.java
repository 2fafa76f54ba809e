package tfm.streamapp.generate;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import tfm.avro.Request;
import tfm.catalog.client.Store;
import tfm.streamapp.store.Versioned;
import tfm.wire.codec.SingleObject;

/** One partition's requests that still lack samples, by offset, in a persistent store. */
public final class RequestQueue {

    private static final int HEADER = Integer.BYTES + Long.BYTES;

    private final KeyValueStore<Long, byte[]> store;

    /** No request lies before this offset. A search from the start would wade through the store's tombstones. */
    private long first;

    /** A request with its seed settled, the layout of its arrays, and the index of its next sample. */
    record Pending(long offset, Request request, String layout, int next) {}

    RequestQueue(ProcessorContext<?, ?> context) {
        store = context.getStateStore(Store.REQUESTS.label());
    }

    public static StoreBuilder<?> store() {
        return Versioned.store(Store.REQUESTS, Serdes.Long());
    }

    /** Adds or replaces. */
    void put(Pending pending) {
        byte[] request = SingleObject.encode(pending.request);
        store.put(
                pending.offset,
                ByteBuffer.allocate(HEADER + request.length)
                        .putInt(pending.next)
                        .put(HexFormat.of().parseHex(pending.layout))
                        .put(request)
                        .array());
        first = Math.min(first, pending.offset);
    }

    void remove(Pending pending) {
        store.delete(pending.offset);
    }

    Optional<Pending> oldest() {
        try (KeyValueIterator<Long, byte[]> rest = store.range(first, Long.MAX_VALUE)) {
            if (!rest.hasNext()) {
                return Optional.empty();
            }
            KeyValue<Long, byte[]> entry = rest.next();
            first = entry.key;
            Request request =
                    SingleObject.decode(Arrays.copyOfRange(entry.value, HEADER, entry.value.length), Request.class);
            return Optional.of(new Pending(
                    entry.key,
                    request,
                    HexFormat.of().formatHex(entry.value, Integer.BYTES, HEADER),
                    ByteBuffer.wrap(entry.value).getInt()));
        }
    }
}
