package tfm.streamapp.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import tfm.avro.QueuedRecord;
import tfm.avro.Spectrum;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.wire.codec.SingleObject;

/**
 * Moves what the first two releases kept under other keys than today's. A task may write only while it processes, so this is done at its first
 * turn, and for a series at its next frame if that comes earlier.
 */
public final class OldKeys {
    /** Queued frames lay in the store of frames, as if they were this series. */
    private static final String WAITING = "waiting";

    /** A queue's length lay under this offset, and the names of a series' firing alerts under this number of its outlooks. */
    private static final long SPARE = -1;

    private final KeyValueStore<Bytes, byte[]> frames;
    private final KeyValueStore<Bytes, byte[]> outlooks;
    private final NavigableSet<String> series = new TreeSet<>();
    private boolean hasQueue = true;

    /** For the task that serves spectra. */
    public OldKeys(ProcessorContext<?, ?> context) {
        frames = context.getStateStore(Store.FRAMES.label());
        outlooks = context.getStateStore(Store.OUTLOOKS.label());
        KeyValueStore<Bytes, byte[]> states = context.getStateStore(Store.SERIES.label());
        try (KeyValueIterator<Bytes, byte[]> all = states.all()) {
            all.forEachRemaining(entry -> {
                if (OldValues.isOld(entry.value)) {
                    series.add(StoreKeys.text(entry.key));
                }
            });
        }
    }

    /** For the task that serves requests. */
    public static void dropLengthOfRequests(ProcessorContext<?, ?> context) {
        KeyValueStore<Bytes, byte[]> requests = context.getStateStore(Store.REQUESTS.label());
        if (requests.get(StoreKeys.ofOffset(SPARE)) != null) {
            requests.delete(StoreKeys.ofOffset(SPARE));
        }
    }

    /** Hands over each queued frame with its offset, once. */
    public void takeQueue(BiConsumer<Long, QueuedRecord> queue) {
        if (hasQueue) {
            hasQueue = false;
            take(frames, WAITING, (offset, value) -> {
                if (offset != SPARE) {
                    byte[] spectrum = Arrays.copyOfRange(value, 1 + Long.BYTES, value.length);
                    queue.accept(
                            offset,
                            new QueuedRecord(
                                    SingleObject.decode(spectrum, Spectrum.class)
                                            .getStream(),
                                    ByteBuffer.wrap(value).getLong(1),
                                    ByteBuffer.wrap(spectrum),
                                    1,
                                    ""));
                }
            });
        }
    }

    /** The key of a series that is not moved yet. */
    public Optional<String> nextSeries() {
        return series.isEmpty() ? Optional.empty() : Optional.of(series.first());
    }

    /**
     * Puts a series' outlooks, whose rings were one key shorter, under today's keys. Returns the names of its firing alerts, or nothing if it was not old.
     * The caller must store its state again, which marks it as moved.
     */
    public Optional<List<String>> move(String key) {
        if (!series.remove(key)) {
            return Optional.empty();
        }
        List<String> firing = new ArrayList<>();
        List<KeyValue<Bytes, byte[]>> moved = new ArrayList<>();
        take(outlooks, key, (number, value) -> {
            if (number == SPARE) {
                new String(value, 1, value.length - 1, UTF_8).lines().forEach(firing::add);
            } else {
                moved.add(KeyValue.pair(
                        StoreKeys.ofOutlook(
                                key,
                                (int) (number >> Integer.SIZE),
                                ByteBuffer.wrap(value).getLong(1)),
                        value));
            }
        });
        outlooks.putAll(moved);
        return Optional.of(firing);
    }

    private static void take(KeyValueStore<Bytes, byte[]> store, String series, BiConsumer<Long, byte[]> taker) {
        try (KeyValueIterator<Bytes, byte[]> all =
                store.range(StoreKeys.of(series, SPARE), StoreKeys.of(series, Long.MAX_VALUE))) {
            all.forEachRemaining(entry -> {
                taker.accept(StoreKeys.number(entry.key), entry.value);
                store.put(entry.key, null);
            });
        }
    }
}
