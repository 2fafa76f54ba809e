package tfm.catalog.define;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import tfm.catalog.Catalog;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.FakeKafka;
import tfm.core.InputException;
import tfm.core.domain.Grid;

class StreamDefinerTest {
    private final FakeKafka kafka = FakeKafka.withTopics();
    private final Cluster cluster = kafka.cluster();
    private final List<String> notes = new ArrayList<>();

    @Test
    void theSameDefinitionAgainWritesNothing() {
        SmallStreams.define(cluster, "s", "period: 5m");
        int records = kafka.records("tfm.catalog").size();

        assertThat(SmallStreams.define(cluster, "s", "period: 5m", notes).change())
                .isEqualTo(Redefinition.Change.UNCHANGED);
        assertThat(kafka.records("tfm.catalog")).hasSize(records);
    }

    @Test
    void theSpectraAreKeptForTheWholeWindow() {
        SmallStreams.define(cluster, "s", "period: 1h\nrefit: {window: 100d}");

        ConfigResource spectra = new ConfigResource(ConfigResource.Type.TOPIC, "tfm.spectra");
        assertThat(Cluster.await(kafka.admin().describeConfigs(List.of(spectra)).all())
                        .get(spectra)
                        .get("retention.ms")
                        .value())
                .isEqualTo("8640000000");
    }

    @Test
    void aForecastThatWouldNotFitARecordIsRefused() {
        assertThatThrownBy(() -> SmallStreams.define(
                        cluster,
                        "s",
                        "period: 1h\nforecast: {members: 1000, emitMembers: 1000}",
                        new Grid(10, 10, false, false),
                        notes))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("s.yaml", "lower emitMembers");
        assertThat(kafka.records("tfm.catalog")).isEmpty();
    }

    @Test
    void aMatchWaitsForItsTargetWhichMustHaveTheSameElements() {
        SmallStreams.define(cluster, "s", "match: {to: t}", notes);

        assertThat(notes).singleElement().asString().contains("t is not defined yet");
        assertThatThrownBy(() -> SmallStreams.define(cluster, "t", "", new Grid(2, 2, false, false), notes))
                .hasMessageContaining("the same elements");
    }

    @Test
    void aSourceMayComeLaterButIsNoTopicOfOurs() {
        String source = "period: 5m\nsource: {topic: %s, element: id, value: v}";
        SmallStreams.define(cluster, "s", source.formatted("sensors"), notes);

        assertThat(notes).singleElement().asString().contains("sensors does not exist yet");
        assertThatThrownBy(() -> SmallStreams.define(cluster, "s", source.formatted("tfm.frames")))
                .hasMessageContaining("a topic of your own");
    }

    @Test
    void aSourceIsMarkedWhereItsTopicEndsWhenItsFieldsAreSetAndNotAtOtherEdits() {
        kafka.admin().createTopics(List.of(new NewTopic("own", 1, (short) 1)));
        List<Long> ends = new ArrayList<>();

        for (String keys : List.of(
                "source: {topic: own, values: v}",
                "source: {topic: own, values: v}\ndescription: new",
                "source: {topic: own, values: w}")) {
            kafka.append("own", null, new byte[1]);
            SmallStreams.define(cluster, "s", "period: 5m\n" + keys);
            ends.addAll(new Catalog(cluster).require("s").sourceMark().getOffsets());
        }

        assertThat(ends).containsExactly(1L, 1L, 3L);
    }
}
