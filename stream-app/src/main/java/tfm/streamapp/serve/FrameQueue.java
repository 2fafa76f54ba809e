package tfm.streamapp.serve;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import tfm.avro.Spectrum;
import tfm.catalog.client.Store;
import tfm.catalog.offsets.QueueLength;
import tfm.streamapp.store.SeriesStore;
import tfm.wire.codec.SingleObject;

/**
 * One partition's spectra that wait behind a slow stream's earlier ones, by offset. Streams take turns. They lie in the store of
 * frames, so that an administrator need not create another changelog.
 */
final class FrameQueue implements LongSupplier {
    /** No series has this key, since theirs hold a slash. */
    private static final String WAITING = "waiting";

    /** The number of the {@link QueueLength}. No record has this offset. */
    private static final long LENGTH = -1;

    private final SeriesStore store;

    /** Each stream's waiting offsets. The stream that was served longest ago comes first. */
    private final Map<String, Deque<Long>> offsets = new LinkedHashMap<>();

    private final AtomicLong length = new AtomicLong();
    private boolean lengthIsStored;

    /** A record of the spectra topic. */
    record Waiting(long offset, long timestamp, byte[] value) {
        Spectrum spectrum() {
            return SingleObject.decode(value, Spectrum.class);
        }

        int storedBytes() {
            return Long.BYTES + value.length;
        }
    }

    FrameQueue(ProcessorContext<?, ?> context) {
        store = new SeriesStore(context.getStateStore(Store.FRAMES.label()));
        store.visit(
                WAITING,
                (key, offset, value) -> index(decode(offset, value).spectrum().getStream(), offset));
        lengthIsStored = length.get() > 0;
    }

    void add(String stream, Waiting frame) {
        store.put(
                WAITING,
                frame.offset,
                ByteBuffer.allocate(frame.storedBytes())
                        .putLong(frame.timestamp)
                        .put(frame.value)
                        .array());
        index(stream, frame.offset);
    }

    /** Whose turn it is. Empty if nothing waits. */
    Optional<String> nextStream() {
        return offsets.keySet().stream().findFirst();
    }

    /** Removes the oldest frame of a stream that has one. */
    Waiting remove(String stream) {
        Deque<Long> own = Objects.requireNonNull(offsets.remove(stream));
        long offset = own.removeFirst();
        if (!own.isEmpty()) {
            offsets.put(stream, own);
        }
        Waiting frame = decode(offset, store.get(WAITING, offset).orElseThrow());
        store.put(WAITING, offset, null);
        length.decrementAndGet();
        return frame;
    }

    int size(String stream) {
        Deque<Long> own = offsets.get(stream);
        return own == null ? 0 : own.size();
    }

    /** To be called after all other writes to the store of frames. */
    void storeLength() {
        if (lengthIsStored || length.get() > 0) {
            store.put(WAITING, LENGTH, QueueLength.encode(length.get()));
            lengthIsStored = length.get() > 0;
        }
    }

    /** The frames of all streams. Any thread may ask. */
    @Override
    public long getAsLong() {
        return length.get();
    }

    private void index(String stream, long offset) {
        offsets.computeIfAbsent(stream, name -> new ArrayDeque<>()).add(offset);
        length.incrementAndGet();
    }

    private static Waiting decode(long offset, byte[] value) {
        return new Waiting(
                offset, ByteBuffer.wrap(value).getLong(), Arrays.copyOfRange(value, Long.BYTES, value.length));
    }
}
