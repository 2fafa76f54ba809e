package tfm.catalog.offsets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.FakeKafka;

class QueueLengthTest {
    private static final String CHANGELOG = "tfm.stream-app-requests-changelog";

    @Test
    void itIsTheLastRecordOfTheChangelogHoweverManyMarkersFollow() {
        FakeKafka kafka = FakeKafka.withTopics();
        assertThat(QueueLength.SAMPLES.read(kafka.cluster())).isZero();

        kafka.admin().createTopics(List.of(new NewTopic(CHANGELOG, 1, (short) 1)));
        kafka.append(CHANGELOG, "length", new byte[] {1, 0, 0, 0, 0, 0, 0, 0, 9});
        kafka.append(CHANGELOG, "length", new byte[] {1, 0, 0, 0, 0, 0, 0, 1, 2});
        IntStream.range(0, 50).forEach(i -> kafka.appendMarker(CHANGELOG));
        assertThat(QueueLength.SAMPLES.read(kafka.cluster())).isEqualTo(258);

        kafka.append(CHANGELOG, "length", null);
        assertThat(QueueLength.SAMPLES.read(kafka.cluster())).isZero();
    }
}
