package tfm.streamapp.recent;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The last records that are wanted of one partition, kept up to date. It reads backward in growing pieces, and never holds more than its count and a
 * few megabytes. "Last" is by offset, or by the slot of a series' grid, since a backfill writes old frames after new ones.
 */
final class Tail {
    /** A search that ran out of time goes on at each later call, for so long. */
    private static final Duration SLICE = Duration.ofMillis(300);

    private static final int MOST_SLICES = 100;
    private static final int LONGEST_PIECE = 1024;
    private static final int MOST_BYTES = 8 << 20;

    private final TailReader log;
    private final TopicPartition partition;
    private final Function<ConsumerRecord<byte[], byte[]>, OptionalLong> rank;
    private final int count;
    private final Instant since;
    private final NavigableSet<Held> held =
            new TreeSet<>(Comparator.comparingLong(Held::rank).thenComparingLong(Held::offset));

    /** The newest comes first. */
    private final Deque<Offsets> unread = new ArrayDeque<>();

    private long bytes;
    private long next;
    private long floor = -1;
    private int slices;

    private record Held(long rank, ConsumerRecord<byte[], byte[]> record) {
        long offset() {
            return record.offset();
        }
    }

    private record Offsets(long from, long to) {}

    /**
     * @param since no wanted record was written before this
     * @param rank a record's slot or offset, or empty if it is not wanted
     */
    Tail(
            TailReader log,
            TopicPartition partition,
            int count,
            Instant since,
            Function<ConsumerRecord<byte[], byte[]>, OptionalLong> rank) {
        this.log = log;
        this.partition = partition;
        this.rank = rank;
        this.count = count;
        this.since = since;
    }

    static Tail byOffset(
            TailReader log,
            TopicPartition partition,
            int count,
            Instant since,
            Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        return new Tail(
                log,
                partition,
                count,
                since,
                record -> wanted.test(record) ? OptionalLong.of(record.offset()) : OptionalLong.empty());
    }

    /** Of a tail by offset, oldest first. No record is looked for that was written after the given time. */
    List<ConsumerRecord<byte[], byte[]>> last(Instant until) {
        long fresh = extendTo(until);
        search(this::isFullFrom, range -> range.to > fresh);
        // What was not searched may hold newer records than those before it.
        long known = unread.isEmpty() ? 0 : unread.getFirst().to;
        if (endSlice()) {
            held.removeIf(one -> one.offset() < known);
            bytes = held.stream()
                    .mapToLong(one -> one.record.serializedValueSize())
                    .sum();
        }
        return held.stream()
                .filter(one -> one.offset() >= known)
                .map(Held::record)
                .toList();
    }

    /** Of a tail by slot, in their order. Empty while the newest slot has not been found. */
    Optional<List<ConsumerRecord<byte[], byte[]>>> upTo(long newest, Instant until) {
        extendTo(until);
        search(
                to -> isFullFrom(to) && has(newest) && held.last().rank - held.first().rank < held.size(),
                range -> !has(newest) || (slices == 0 && !isFull()));
        if (!has(newest) && !unread.isEmpty()) {
            return Optional.empty();
        }
        endSlice();
        return Optional.of(held.stream().map(Held::record).toList());
    }

    /** Returns the offset from which records are new. */
    private long extendTo(Instant until) {
        long before = next;
        next = Math.max(next, log.end(partition, until));
        if (next > before) {
            unread.push(new Offsets(before, next));
        }
        return before;
    }

    /**
     * @param isComplete whether nothing before an offset can matter
     * @param isUrgent whether the caller should wait for more than a slice
     */
    private void search(LongPredicate isComplete, Predicate<Offsets> isUrgent) {
        Instant start = log.now();
        if (floor < 0 && !unread.isEmpty()) {
            floor = log.end(partition, since);
        }
        long lowest = unread.isEmpty() ? 0 : Math.max(floor, log.beginning(partition));
        for (long span = 2L * count + 2; !unread.isEmpty(); span = Math.min(4 * span, LONGEST_PIECE)) {
            Offsets range = unread.getFirst();
            if (range.to <= lowest || isComplete.test(range.to)) {
                unread.clear();
                return;
            }
            long from = Math.max(Math.max(lowest, range.from), range.to - span);
            // A slice ends between two pieces, so that each call gets further.
            boolean late = log.now().isAfter(start.plus(SLICE)) && !isUrgent.test(range);
            if (late || log.read(partition, from, range.to, start.plus(TailReader.TIMEOUT), this::add) < range.to) {
                return;
            }
            unread.pop();
            if (from > range.from) {
                unread.push(new Offsets(range.from, from));
            }
        }
    }

    /** Counts a slice, and gives the search up after the last. Returns whether it has. */
    private boolean endSlice() {
        slices = unread.isEmpty() ? 0 : slices + 1;
        if (slices > MOST_SLICES) {
            unread.clear();
        }
        return slices > MOST_SLICES;
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() == null) {
            return;
        }
        rank.apply(record)
                .ifPresent(own -> bytes += held.add(new Held(own, record)) ? record.serializedValueSize() : 0);
        while (held.size() > count
                || (!held.isEmpty() && bytes - held.first().record.serializedValueSize() > MOST_BYTES)) {
            bytes -= held.first().record.serializedValueSize();
            held.remove(held.first());
        }
    }

    private boolean isFull() {
        return held.size() >= count || bytes > MOST_BYTES;
    }

    private boolean isFullFrom(long offset) {
        return isFull() && held.stream().allMatch(one -> one.offset() >= offset);
    }

    private boolean has(long newest) {
        return !held.isEmpty() && held.last().rank >= newest;
    }
}
