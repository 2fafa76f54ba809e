package tfm.streamapp.stage;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import tfm.avro.QueuedRecord;
import tfm.catalog.client.StoreKeys;
import tfm.catalog.report.Tallied;
import tfm.streamapp.store.TypedStore;

/** One partition's records that wait for their turn, by offset. Streams take turns, and each one's records are served in order. */
public final class FairQueue implements LongSupplier {
    private final TypedStore<QueuedRecord> store;
    private final Tallies tallies;
    private final Tallied kind;

    /** Each stream's waiting offsets. The stream that was served longest ago comes first. */
    private final Map<String, Deque<Long>> offsets = new LinkedHashMap<>();

    private final Map<String, Long> sizes = new ConcurrentHashMap<>();

    /** A record, and where it lies in its topic. */
    public record Waiting(long offset, QueuedRecord record) {}

    public FairQueue(TypedStore<QueuedRecord> store, Tallies tallies, Tallied kind) {
        this.store = store;
        this.tallies = tallies;
        this.kind = kind;
        store.scan(
                StoreKeys.ofOffset(0),
                StoreKeys.ofOffset(Long.MAX_VALUE),
                () -> true,
                (key, record) -> index(StoreKeys.offset(key), record));
        sizes.forEach((stream, size) -> tallies.restore(kind, stream, size));
    }

    public void add(long offset, QueuedRecord record) {
        store.put(StoreKeys.ofOffset(offset), record);
        index(offset, record);
        tallies.add(kind, record.getStream(), record.getRemaining());
    }

    /** For the rest of a record that was just removed. It stays its stream's first. */
    public void putBack(long offset, QueuedRecord rest) {
        add(offset, rest);
        Deque<Long> own = Objects.requireNonNull(offsets.get(rest.getStream()));
        own.addFirst(own.removeLast());
    }

    /** Whose turn it is. Empty if nothing waits. */
    public Optional<String> nextStream() {
        return offsets.keySet().stream().findFirst();
    }

    /** Removes the oldest record of a stream that has one. */
    public Waiting remove(String stream) {
        Deque<Long> own = Objects.requireNonNull(offsets.remove(stream));
        long offset = own.removeFirst();
        if (!own.isEmpty()) {
            offsets.put(stream, own);
        }
        QueuedRecord record = store.get(StoreKeys.ofOffset(offset)).orElseThrow();
        store.put(StoreKeys.ofOffset(offset), null);
        sizes.computeIfPresent(stream, (name, size) -> own.isEmpty() ? null : size - record.getRemaining());
        tallies.add(kind, stream, -record.getRemaining());
        return new Waiting(offset, record);
    }

    /** How many frames or samples of a stream wait. */
    public long size(String stream) {
        return sizes.getOrDefault(stream, 0L);
    }

    /** The same for all streams. Any thread may ask. */
    @Override
    public long getAsLong() {
        return sizes.values().stream().mapToLong(Long::longValue).sum();
    }

    private void index(long offset, QueuedRecord record) {
        offsets.computeIfAbsent(record.getStream(), stream -> new ArrayDeque<>())
                .add(offset);
        sizes.merge(record.getStream(), (long) record.getRemaining(), Long::sum);
    }
}
