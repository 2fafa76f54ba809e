package tfm.catalog.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreTopicsTest {
    private final FakeKafka kafka = new FakeKafka();
    private final StoreTopics stores = new StoreTopics(kafka.cluster());

    @ParameterizedTest
    @CsvSource({"3, false", "4, true"})
    void theChangelogsGiveTheLimitOfAValueAndShowAddedPartitions(int partitions, boolean added) {
        kafka.cluster().createTopics(new TopicSettings(partitions, null, null, Topic.MAX_RECORD_BYTES));
        assertThat(stores.partitionMismatch()).isEmpty();

        kafka.admin()
                .createTopics(List.of(new NewTopic("tfm.stream-app-outlooks-changelog", 3, (short) 1)
                        .configs(Map.of("max.message.bytes", "8388608"))));

        assertThat(stores.maxValueBytes()).isBetween(8_300_000, 8_388_000);
        assertThat(stores.partitionMismatch()
                        .filter(problem -> problem.matches(
                                "tfm.spectra has 4 partitions.*delete tfm.stream-app-outlooks-changelog .*"))
                        .isPresent())
                .isEqualTo(added);
    }
}
