package tfm.streamapp.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import tfm.streamapp.stage.Stage;

class CarefulReaderTest {
    private static final TopicPartition FRAMES = new TopicPartition("frames", 0);

    @Test
    void theRecordsAroundOneThatExpandsAreKeptAndItIsMarkedAtItsOffset() {
        MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest") {
            @Override
            public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
                long offset = position(FRAMES);
                if (offset == 7) {
                    throw new OutOfMemoryError("Java heap space");
                }
                addRecord(new ConsumerRecord<>("frames", 0, offset, null, new byte[] {1}));
                return super.poll(timeout);
            }
        };
        consumer.updateEndOffsets(Map.of(FRAMES, 9L));

        ConsumerRecords<byte[], byte[]> read =
                new CarefulReader(consumer, InstantSource.fixed(Instant.EPOCH)).read(Map.of(FRAMES, 5L));

        assertThat(read.records(FRAMES))
                .map(record -> record.offset() + (record.headers().lastHeader(Stage.EXPANDS) == null ? "" : " expands"))
                .containsExactly("5", "6", "7 expands", "8");
        assertThat(read.nextOffsets().get(FRAMES).offset()).isEqualTo(9);
    }
}
