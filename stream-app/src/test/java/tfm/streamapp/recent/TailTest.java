package tfm.streamapp.recent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import tfm.catalog.offsets.PartitionReader;

/** On a log of slots, where a poll gives ten records and takes ten milliseconds. */
class TailTest {
    private static final TopicPartition PARTITION = new TopicPartition("spectra", 0);

    private final List<Long> slots = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private final TailReader log = new TailReader(new PartitionReader<>(new Log(), () -> now));
    private final Tail bySlot = new Tail(log, PARTITION, 3, Instant.EPOCH, record -> OptionalLong.of(slot(record)));

    @Test
    void aBackfillOfOlderFramesChangesNothing() {
        write(100, 105);
        assertThat(upTo(104)).contains(List.of(102L, 103L, 104L));
        write(0, 100);
        assertThat(upTo(104)).contains(List.of(102L, 103L, 104L));
        write(105, 106);
        assertThat(upTo(105)).contains(List.of(103L, 104L, 105L));
    }

    @Test
    void framesOnBothSidesOfABackfillAreFound() {
        write(100, 105);
        write(0, 100);
        write(105, 106);
        assertThat(upTo(105)).contains(List.of(103L, 104L, 105L));
    }

    @Test
    void behindALongBackfillItGivesNothingUntilItHasTheNewest() {
        write(10_000, 10_005);
        write(0, 8000);
        assertThat(upTo(10_004)).isEmpty();
        assertThat(Stream.generate(() -> upTo(10_004)).limit(10).flatMap(Optional::stream))
                .isNotEmpty()
                .containsOnly(List.of(10_002L, 10_003L, 10_004L));
    }

    @Test
    void aGapIsSearchedInShortSlicesUntilItIsFilled() {
        write(10_000, 10_005);
        write(0, 8000);
        write(10_005, 10_006);
        assertThat(upTo(10_005)).contains(List.of(7998L, 7999L, 10_005L));
        assertThat(Duration.between(Instant.EPOCH, now)).isLessThan(Duration.ofSeconds(1));
        assertThat(Stream.generate(() -> upTo(10_005)).limit(30).flatMap(Optional::stream))
                .endsWith(List.of(10_003L, 10_004L, 10_005L));
    }

    @Test
    void byOffsetItGivesNothingOlderThanWhatItHasYetToSearch() {
        Tail small = Tail.byOffset(log, PARTITION, 2, Instant.EPOCH, record -> slot(record) < 10);
        write(0, 20);
        assertThat(small.last(Instant.MAX)).map(TailTest::slot).containsExactly(8L, 9L);
        write(3, 4);
        write(10, 8000);
        assertThat(small.last(Instant.MAX)).isEmpty();
        assertThat(Stream.generate(() -> small.last(Instant.MAX))
                        .limit(30)
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElseThrow())
                .map(TailTest::slot)
                .containsExactly(9L, 3L);
    }

    private void write(long from, long to) {
        LongStream.range(from, to).forEach(slots::add);
    }

    private Optional<List<Long>> upTo(long newest) {
        return bySlot.upTo(newest, Instant.MAX)
                .map(records -> records.stream().map(TailTest::slot).toList());
    }

    private static long slot(ConsumerRecord<byte[], byte[]> record) {
        return ByteBuffer.wrap(record.value()).getLong();
    }

    private final class Log extends MockConsumer<byte[], byte[]> {
        Log() {
            super("earliest");
            updateBeginningOffsets(Map.of(PARTITION, 0L));
        }

        @Override
        public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions, Duration timeout) {
            return Map.of(PARTITION, (long) slots.size());
        }

        @Override
        public Map<TopicPartition, OffsetAndTimestamp> offsetsForTimes(
                Map<TopicPartition, Long> times, Duration timeout) {
            return Map.of(PARTITION, new OffsetAndTimestamp(0, 0));
        }

        @Override
        public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
            now = now.plusMillis(10);
            long from = position(PARTITION);
            LongStream.range(from, Math.min(from + 10, slots.size()))
                    .forEach(offset -> addRecord(new ConsumerRecord<>(
                            PARTITION.topic(),
                            0,
                            offset,
                            null,
                            ByteBuffer.allocate(Long.BYTES)
                                    .putLong(slots.get((int) offset))
                                    .array())));
            return super.poll(timeout);
        }
    }
}
