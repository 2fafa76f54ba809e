package tfm.catalog.refit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import tfm.avro.Flush;
import tfm.avro.RefitRequest;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.client.Topic;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.wire.codec.SingleObject;

class RefitBarrierTest {
    private final FakeKafka kafka = FakeKafka.withTopics();
    private final Cluster cluster = kafka.cluster();
    private final CatalogStream stream = SmallStreams.define(cluster, "s", "period: 5m\nforecast: {}");

    @Test
    void aRequestWaitsForItsFramesAFlushOfOpenOnesAndTheirSpectra() {
        kafka.append("tfm.frames", "s", new byte[1]);
        kafka.append("tfm.assembly", "s/a", new byte[1]);
        Refits.request(cluster, stream, Task.FORECAST, null);
        kafka.append("tfm.frames", "s", new byte[1]);
        RefitRequest request =
                SingleObject.decode(kafka.records("tfm.refits").get(0).value(), RefitRequest.class);
        RefitBarrier barrier = new RefitBarrier(cluster, request.getFrameOffsets(), List.of(stream));
        assertThat(barrier.isPassed(spectra -> true)).isFalse();

        kafka.commit(cluster.settings().topicGroup(Topic.FRAMES), 1);
        assertThat(barrier.isPassed(spectra -> true)).isFalse();
        assertThat(SingleObject.decode(kafka.records("tfm.assembly").get(1).value()))
                .isEqualTo(new Flush("s"));

        kafka.append("tfm.spectra", "s/a", new byte[1]);
        kafka.commit(cluster.settings().topicGroup(Topic.ASSEMBLY), 2);
        assertThat(barrier.isPassed(spectra -> false)).isFalse();
        assertThat(barrier.isPassed(Map.of(new TopicPartition("tfm.spectra", 0), 1L)::equals))
                .isTrue();
    }

    @Test
    void aTaskThatTheStreamLacksCannotBeRequested() {
        assertThatThrownBy(() -> Refits.request(cluster, stream, Task.MATCH, null))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("match");
        assertThat(kafka.records("tfm.refits")).isEmpty();
    }
}
