package tfm.catalog.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MockAdminClient;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterTest {
    @Test
    void aCatalogThatWouldExpireIsRefused() {
        FakeKafka kafka = new FakeKafka();
        kafka.admin()
                .createTopics(
                        List.of(new NewTopic("tfm.catalog", 1, (short) 1).configs(Map.of("cleanup.policy", "delete"))));

        assertThatThrownBy(() -> kafka.cluster().createTopics(TopicSettings.of(Map.of())))
                .hasMessageContaining("cleanup.policy=delete");
        assertThat(kafka.cluster().has("tfm.frames")).isFalse();
    }

    @Test
    void aTopicThatIsMissingAndMayNotBeCreatedIsNamed() {
        FakeKafka kafka = FakeKafka.withTopics();
        kafka.admin().deleteTopics(List.of("tfm.alerts"));
        kafka.refuseNewTopics();

        assertThatThrownBy(() -> kafka.cluster().createTopics(new TopicSettings(1, null, null, Topic.MAX_RECORD_BYTES)))
                .hasMessageContainingAll("tfm.alerts does not exist", "'tfm topics'");
    }

    @Test
    void theVariablesShapeNewTopicsButNotTheCatalog() {
        Cluster cluster = new FakeKafka().cluster();

        cluster.createTopics(TopicSettings.of(Map.of("TFM_PARTITIONS", "3", "TFM_RETENTION", "2d")));

        assertThat(cluster.partitions(Topic.FRAMES)).hasSize(3);
        assertThat(cluster.partitions(Topic.CATALOG)).hasSize(1);
        assertThatThrownBy(() -> TopicSettings.of(Map.of("TFM_PARTITIONS", "0")))
                .hasMessageContaining("from 1 to 9999");
    }

    @Test
    void theLagIsWhatLiesAfterTheGroupsCommit() {
        FakeKafka kafka = FakeKafka.withTopics();
        TopicGroup frames = kafka.cluster().settings().topicGroup(Topic.FRAMES);
        IntStream.range(0, 5).forEach(i -> kafka.append(frames.topic(), "k", new byte[1]));

        assertThat(kafka.cluster().lag(frames)).isEqualTo(5);
        kafka.commit(frames, 3);
        assertThat(kafka.cluster().lag(frames)).isEqualTo(2);
    }

    @Test
    void aPortThatListensButStaysSilentIsATimeOutAndNotAMissingBroker() throws IOException {
        String address;
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + silent.getLocalPort();
            assertThat(Silence.explain(address, Duration.ofSeconds(10)))
                    .contains("timed out after 10 s")
                    .doesNotContain("no broker");
        }
        assertThat(Silence.explain(address, Duration.ofSeconds(10))).startsWith("no broker answers");
    }

    @ParameterizedTest
    @CsvSource({"1, , ", "2, , 2", "5, , 3", "5, 1, 1"})
    void newTopicsGetAReplicaOnEachOfUpToThreeBrokers(int brokers, Integer chosen, Integer replicas) {
        Admin admin = MockAdminClient.create().numBrokers(brokers).build();
        Clients clients = (Clients) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Clients.class}, (proxy, method, arguments) -> admin);

        assertThat(new Cluster(new KafkaSettings("a:1", "", Map.of()), clients, InstantSource.system())
                        .suited(new TopicSettings(1, chosen, null, Topic.MAX_RECORD_BYTES))
                        .replication())
                .isEqualTo(replicas);
    }
}
