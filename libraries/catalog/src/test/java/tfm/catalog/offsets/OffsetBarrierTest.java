package tfm.catalog.offsets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.client.TopicGroup;

class OffsetBarrierTest {
    private static final TopicGroup FIRST = new TopicGroup("tfm.readings", "group");
    private static final TopicGroup SECOND = new TopicGroup("tfm.assembly", "group");

    private final FakeKafka kafka = FakeKafka.withTopics();
    private final OffsetBarrier barrier = new OffsetBarrier(kafka.cluster());

    @Test
    void aLaterTopicEndsWhereItDidWhenTheEarlierOneWasPassed() {
        append(FIRST);
        barrier.over(FIRST).over(SECOND);
        assertThat(barrier.isDone()).isFalse();

        append(SECOND);
        append(FIRST);
        kafka.commit(FIRST, 1);
        assertThat(barrier.isDone()).isFalse();

        append(SECOND);
        kafka.commit(SECOND, 1);
        assertThat(barrier.isDone()).isTrue();
    }

    @Test
    void aTransactionMarkerAtTheEndDoesNotHoldItUp() {
        append(FIRST);
        kafka.appendMarker(FIRST.topic());
        kafka.commit(FIRST, 1);
        assertThat(barrier.over(FIRST).isDone()).isFalse();

        kafka.advance(Duration.ofSeconds(3));

        assertThat(barrier.isDone()).isTrue();
    }

    @Test
    void aRecordHoldsItUpHoweverLongAndSoDoesABrokerThatDoesNotAnswer() {
        append(FIRST);
        assertThat(barrier.over(FIRST).isDone()).isFalse();

        kafka.advance(Duration.ofHours(1));
        assertThat(barrier.isDone()).isFalse();
        assertThat(barrier.idle()).isEqualTo(Duration.ofHours(1));

        kafka.advance(Duration.ofHours(1));
        kafka.silence(true);
        assertThat(barrier.isDone()).isFalse();
    }

    @Test
    void anActionThatFailedIsTriedAgainAndThenNeverRepeated() {
        List<String> runs = new ArrayList<>();
        barrier.over(new TopicGroup("absent", "group")).then(() -> {
            runs.add("run");
            if (runs.size() == 1) {
                throw new KafkaException("away");
            }
        });

        assertThatThrownBy(barrier::isDone).hasMessage("away");
        assertThat(List.of(barrier.isDone(), barrier.isDone())).containsOnly(true);
        assertThat(runs).hasSize(2);
    }

    private void append(TopicGroup to) {
        kafka.append(to.topic(), "key", new byte[1]);
    }
}
