package tfm.streamapp.generate;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import tfm.avro.Request;
import tfm.catalog.client.Store;
import tfm.catalog.offsets.QueueLength;
import tfm.streamapp.store.Versioned;
import tfm.wire.codec.SingleObject;

/** One partition's requests that still lack samples, by offset, in a persistent store. Streams take turns, and each one's requests are served in order. */
public final class RequestQueue implements LongSupplier {
    /** The key of the {@link QueueLength}. No request has this offset. */
    private static final long LENGTH = -1;

    private static final int HEADER = Integer.BYTES + Long.BYTES;

    private final KeyValueStore<Long, byte[]> store;

    /** Each stream's waiting offsets. The stream that was served longest ago comes first. */
    private final Map<String, NavigableSet<Long>> offsets = new LinkedHashMap<>();

    private final Map<String, Long> samples = new ConcurrentHashMap<>();

    /** A request with its seed settled, the layout of its arrays, and the index of its next sample. */
    record Pending(long offset, Request request, String layout, int next) {
        long remaining() {
            return request.getCount() - (long) next;
        }
    }

    RequestQueue(ProcessorContext<?, ?> context) {
        store = context.getStateStore(Store.REQUESTS.label());
        try (KeyValueIterator<Long, byte[]> all = store.range(0L, Long.MAX_VALUE)) {
            all.forEachRemaining(entry -> index(decode(entry.key, entry.value)));
        }
    }

    public static StoreBuilder<?> store() {
        return Versioned.store(Store.REQUESTS, Serdes.Long());
    }

    void add(Pending pending) {
        byte[] request = SingleObject.encode(pending.request);
        store.put(
                pending.offset,
                ByteBuffer.allocate(HEADER + request.length)
                        .putInt(pending.next)
                        .put(HexFormat.of().parseHex(pending.layout))
                        .put(request)
                        .array());
        index(pending);
        store.put(LENGTH, QueueLength.encode(getAsLong()));
    }

    /** Removes the oldest request of the stream whose turn it is. */
    Optional<Pending> poll() {
        return offsets.keySet().stream().findFirst().map(stream -> {
            NavigableSet<Long> own = Objects.requireNonNull(offsets.remove(stream));
            long offset = Objects.requireNonNull(own.pollFirst());
            if (!own.isEmpty()) {
                offsets.put(stream, own);
            }
            Pending pending = decode(offset, store.delete(offset));
            samples.computeIfPresent(
                    stream, (name, count) -> count > pending.remaining() ? count - pending.remaining() : null);
            store.put(LENGTH, QueueLength.encode(getAsLong()));
            return pending;
        });
    }

    /** How many of a stream's samples wait. */
    long samples(String stream) {
        return samples.getOrDefault(stream, 0L);
    }

    /** The samples of all streams. Any thread may ask. */
    @Override
    public long getAsLong() {
        return samples.values().stream().mapToLong(Long::longValue).sum();
    }

    private void index(Pending pending) {
        offsets.computeIfAbsent(pending.request.getStream(), stream -> new TreeSet<>())
                .add(pending.offset);
        samples.merge(pending.request.getStream(), pending.remaining(), Long::sum);
    }

    private static Pending decode(long offset, byte[] value) {
        return new Pending(
                offset,
                SingleObject.decode(Arrays.copyOfRange(value, HEADER, value.length), Request.class),
                HexFormat.of().formatHex(value, Integer.BYTES, HEADER),
                ByteBuffer.wrap(value).getInt());
    }
}
