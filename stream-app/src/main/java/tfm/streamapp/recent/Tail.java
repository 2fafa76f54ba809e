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
import java.util.function.BooleanSupplier;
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
    /** Once it has all that it must have, it looks only so long for frames to fill its gaps with. */
    private static final Duration FOR_GAPS = Duration.ofMillis(700);

    private static final int LONGEST_PIECE = 4096;
    private static final int MOST_BYTES = 8 << 20;

    private final TailReader log;
    private final TopicPartition partition;
    private final Function<ConsumerRecord<byte[], byte[]>, OptionalLong> rank;
    private final int count;
    private final NavigableSet<Held> held =
            new TreeSet<>(Comparator.comparingLong(Held::rank).thenComparingLong(Held::offset));

    /** The newest comes first. */
    private final Deque<Offsets> unread = new ArrayDeque<>();

    private long bytes;
    private long next;

    private record Held(long rank, ConsumerRecord<byte[], byte[]> record) {
        long offset() {
            return record.offset();
        }
    }

    private record Offsets(long from, long to) {}

    /** @param rank a record's slot or offset, or empty if it is not wanted */
    Tail(
            TailReader log,
            TopicPartition partition,
            int count,
            Function<ConsumerRecord<byte[], byte[]>, OptionalLong> rank) {
        this.log = log;
        this.partition = partition;
        this.rank = rank;
        this.count = count;
    }

    static Tail byOffset(
            TailReader log, TopicPartition partition, int count, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        return new Tail(
                log,
                partition,
                count,
                record -> wanted.test(record) ? OptionalLong.of(record.offset()) : OptionalLong.empty());
    }

    /** Of a tail by offset, oldest first. No record is looked for that was written after the given time. */
    List<ConsumerRecord<byte[], byte[]>> last(Instant until) {
        extendTo(until);
        search(this::isFullFrom, () -> false);
        // What was not searched may hold newer records than those before it.
        Optional.ofNullable(unread.peek()).ifPresent(skipped -> {
            held.removeIf(one -> one.offset() < skipped.to);
            bytes = held.stream()
                    .mapToLong(one -> one.record.serializedValueSize())
                    .sum();
            next = skipped.to == next ? 0 : next;
        });
        unread.clear();
        return records();
    }

    /** Of a tail by slot, in their order. Empty if the newest slot has not been found yet; the next call then searches on. */
    Optional<List<ConsumerRecord<byte[], byte[]>>> upTo(long newest, Instant until) {
        extendTo(until);
        search(
                to -> isFullFrom(to) && has(newest) && held.last().rank - held.first().rank < held.size(),
                () -> isFull() && has(newest));
        if (has(newest)) {
            unread.clear();
        }
        return unread.isEmpty() ? Optional.of(records()) : Optional.empty();
    }

    private void extendTo(Instant until) {
        long end = log.end(partition, until);
        if (end > next) {
            unread.push(new Offsets(next, end));
            next = end;
        }
    }

    /** @param isComplete whether nothing before an offset can matter */
    private void search(LongPredicate isComplete, BooleanSupplier isUsable) {
        Instant start = log.now();
        long floor = unread.isEmpty() ? 0 : log.beginning(partition);
        for (long span = 2L * count + 2; !unread.isEmpty(); span = Math.min(4 * span, LONGEST_PIECE)) {
            Offsets range = unread.getFirst();
            if (range.to <= floor || isComplete.test(range.to)) {
                unread.clear();
                return;
            }
            long from = Math.max(Math.max(floor, range.from), range.to - span);
            Instant deadline = start.plus(isUsable.getAsBoolean() ? FOR_GAPS : TailReader.TIMEOUT);
            if (log.read(partition, from, range.to, deadline, this::add) < range.to) {
                return;
            }
            unread.pop();
            if (from > range.from) {
                unread.push(new Offsets(range.from, from));
            }
        }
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

    private List<ConsumerRecord<byte[], byte[]>> records() {
        return held.stream().map(Held::record).toList();
    }
}
