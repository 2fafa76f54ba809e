package tfm.streamapp.assemble;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import tfm.avro.Draft;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.StoreKeys;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.TimeGrid;
import tfm.streamapp.store.TypedStore;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/**
 * The open frames of one series. Those after the newest closed frame leave in the order of their times, so that each
 * gets its forecast. Corrections and frames from before it wait for no other.
 */
final class OpenFrames {
    /** Stands for the opening time of a frame that need not wait. */
    private static final Instant READY = Instant.MIN;

    private final Key key;
    private final String storeKey;
    private final TypedStore<Draft> partials;
    private final Consumer<ReadingGrid> save;
    private final NavigableMap<Long, Instant> open = new TreeMap<>();
    private ReadingGrid grid;

    /** Identifies the series. Only the series can hold a slash. */
    record Key(String incarnation, String stream, String series) {
        static Key parse(String text) {
            String[] parts = text.split("/", 3);
            return new Key(parts[0], parts[1], parts[2]);
        }

        String text() {
            return incarnation + "/" + stream + "/" + series;
        }
    }

    OpenFrames(Key key, ReadingGrid grid, TypedStore<Draft> partials, Consumer<ReadingGrid> save) {
        this.key = key;
        this.grid = grid;
        this.partials = partials;
        this.save = save;
        storeKey = key.text();
    }

    Key key() {
        return key;
    }

    boolean isWaiting() {
        return !open.isEmpty();
    }

    Instant lastClosed() {
        return grid.closedAt();
    }

    /** The slot of a reading that has just come. */
    long place(StreamDefinition definition, Instant time) {
        move(grid.withReadingAt(definition, time));
        return grid.slots(definition).slot(time);
    }

    /**
     * Under the default grace, a frame waits from its last new value on. While it has fewer values than the frame before it, or if they add up, it also waits for the end of its slot,
     * since sensors may report at any time in that.
     */
    Instant graceBegins(StreamDefinition definition, long slot, PartialFrame partial, Instant now) {
        TimeGrid slots = grid.slots(definition);
        Instant end = slots.time(slot).plus(slots.period().dividedBy(2));
        return (partial.accumulates() || partial.heard() < grid.heard()) && end.isAfter(now) && !partial.isBackfill()
                ? end
                : now;
    }

    Optional<PartialFrame> partial(CatalogStream stream, long slot) {
        return partials.get(StoreKeys.of(storeKey, slot))
                .map(PartialFrame::of)
                .flatMap(partial -> partial.alignedTo(stream));
    }

    void put(long slot, PartialFrame partial) {
        partials.put(StoreKeys.of(storeKey, slot), partial.draft());
        track(slot, partial);
    }

    /** Registers a stored frame if it is open. */
    void track(long slot, PartialFrame partial) {
        if (partial.isOpen()) {
            open.put(slot, partial.wasClosed() || partial.isComplete() ? READY : partial.since());
        }
    }

    /** Ends the wait of all frames, but that of the newest only if it passes the test. */
    void release(LongPredicate newest) {
        open.replaceAll(
                (slot, opened) -> slot < open.lastKey() || slot <= grid.closed() || newest.test(slot) ? READY : opened);
    }

    /** The slots that may close now, ascending. The test takes the time when a frame opened. */
    List<Long> due(Predicate<Instant> hasWaited) {
        Predicate<Map.Entry<Long, Instant>> free =
                frame -> frame.getValue().equals(READY) || hasWaited.test(frame.getValue());
        List<Long> slots = new ArrayList<>();
        open.headMap(grid.closed(), true).entrySet().stream().filter(free).forEach(frame -> slots.add(frame.getKey()));
        // A stream of this view would first count all of it.
        for (Map.Entry<Long, Instant> frame : open.tailMap(grid.closed(), false).entrySet()) {
            if (!free.test(frame)) {
                break;
            }
            slots.add(frame.getKey());
        }
        return slots;
    }

    /** Without a period nothing is a correction, so a closed frame is not kept. */
    void close(CatalogStream stream, long slot, Instant now, Consumer<PartialFrame> publisher) {
        StreamDefinition definition = stream.definition();
        Optional<PartialFrame> partial = partial(stream, slot);
        move(grid.closing(definition, slot, partial.map(PartialFrame::heard).orElse(0), now));
        partial.ifPresent(one -> one.close(grid.slots(definition).time(slot), now, publisher));
        partials.put(
                StoreKeys.of(storeKey, slot),
                partial.filter(one -> definition.period() != null)
                        .map(PartialFrame::draft)
                        .orElse(null));
        open.remove(slot);
    }

    /** Notes that the sums of a closed frame are gone. False for one whose time is in doubt, which must stay, since all frames before it would count as gone too. */
    boolean dropSums(long slot) {
        move(slot > grid.closed() ? grid : grid.dropping(slot));
        return slot <= grid.closed();
    }

    /** Rejects a reading that would take the place of a whole sum. */
    void checkNotDropped(StreamDefinition definition, long slot) {
        if (definition.readings().accumulates() && slot <= grid.dropped()) {
            throw new BadRecordException(
                    Reason.TOO_LATE,
                    "the series' frames up to %s closed over an hour ago, so a reading can no longer be added to them; send the whole frame"
                            .formatted(grid.slots(definition).time(grid.dropped())));
        }
    }

    /** For a stream that is gone. The sweep deletes what it stored. */
    void abandon() {
        open.clear();
    }

    private void move(ReadingGrid next) {
        if (!next.equals(grid)) {
            grid = next;
            save.accept(next);
        }
    }
}
