package tfm.streamapp.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;

class StallsTest {
    private final FakeKafka kafka = FakeKafka.withTopics();
    private final TopicGroup spectra = kafka.cluster().settings().topicGroup(Topic.SPECTRA);
    private final Stalls stalls = new Stalls(kafka.cluster());

    @Test
    void aBacklogThatMovesIsNoStallAndOneThatStandsForAMinuteIs() {
        IntStream.range(0, 9).forEach(i -> kafka.append(spectra.topic(), "s/a", new byte[1]));
        for (int offset = 0; offset < 4; offset++) {
            kafka.commit(spectra, offset);
            assertThat(after(50)).isEmpty();
        }
        assertThat(after(55)).isEmpty();
        assertThat(after(5).orElseThrow()).contains("stuck", "offset 3 of tfm.spectra-0");
        assertThat(stalls.among(partition -> false))
                .as("another instance's partition")
                .isEmpty();
        kafka.commit(spectra, 4);
        assertThat(after(5)).isEmpty();
    }

    @Test
    void neitherAMarkerNorARecordThatHasJustComeBehindItIsAStall() {
        kafka.appendMarker(spectra.topic());
        assertThat(List.of(after(0), after(100), after(59))).containsOnly(Optional.empty());
        kafka.append(spectra.topic(), "s/a", new byte[1]);
        assertThat(after(5)).isEmpty();
        assertThat(after(60)).isPresent();
    }

    private Optional<String> after(int seconds) {
        kafka.advance(Duration.ofSeconds(seconds));
        stalls.run();
        return stalls.among(partition -> true);
    }
}
