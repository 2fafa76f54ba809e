package tfm.streamapp.assemble;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import tfm.avro.QueuedRecord;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.streamapp.store.TypedStore;
import tfm.wire.codec.SingleObject;

/**
 * Puts frames that came without a key in the order of their times. Each is held until all that Kafka had when it came has come by too, since any
 * partition may have an earlier one.
 */
final class HeldFrames {
    private final TypedStore<QueuedRecord> store;

    /** By the key of their spectra. */
    private final Map<String, NavigableSet<Held>> bySeries = new HashMap<>();

    /** Of two for one time, the one that was sent later is the correction. */
    private record Held(Instant time, long sent, long offset, Instant came) {
        static final Comparator<Held> ORDER =
                Comparator.comparing(Held::time).thenComparingLong(Held::sent).thenComparingLong(Held::offset);
    }

    HeldFrames(ProcessorContext<?, ?> context, Instant now) {
        store = TypedStore.of(context, Store.HELD, QueuedRecord.class);
        store.forEach((key, frame) -> index(StoreKeys.offset(key), frame, now));
    }

    void add(long offset, QueuedRecord frame, Instant now) {
        store.put(StoreKeys.ofOffset(offset), frame);
        index(offset, frame, now);
    }

    boolean isEmpty() {
        return bySeries.isEmpty();
    }

    /**
     * Hands over each series' frames up to the last that need not wait, with their keys.
     *
     * @param readThrough by a stream's name, up to when its frames have come by
     */
    void release(Function<String, Instant> readThrough, BooleanSupplier inTime, BiConsumer<String, Spectrum> output) {
        Map<String, Instant> known = new HashMap<>();
        bySeries.forEach((key, frames) -> {
            Instant through = known.computeIfAbsent(CatalogStream.nameIn(key), readThrough);
            frames.descendingSet().stream()
                    .filter(one -> !one.came.isAfter(through))
                    .findFirst()
                    .ifPresent(last -> {
                        for (Iterator<Held> free = frames.headSet(last, true).iterator();
                                free.hasNext() && inTime.getAsBoolean();
                                free.remove()) {
                            Bytes place = StoreKeys.ofOffset(free.next().offset);
                            output.accept(key, spectrum(store.get(place).orElseThrow()));
                            store.put(place, null);
                        }
                    });
        });
        bySeries.values().removeIf(Set::isEmpty);
    }

    private void index(long offset, QueuedRecord frame, Instant now) {
        Spectrum spectrum = spectrum(frame);
        bySeries.computeIfAbsent(spectrum.getStream() + "/" + spectrum.getSeries(), key -> new TreeSet<>(Held.ORDER))
                .add(new Held(spectrum.getTime(), frame.getTimestamp(), offset, now));
    }

    private static Spectrum spectrum(QueuedRecord frame) {
        return SingleObject.decode(frame.getValue().array(), Spectrum.class);
    }
}
