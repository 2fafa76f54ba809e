package tfm.catalog.define;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tfm.avro.Chunk;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.FakeKafka;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.wire.codec.SingleObject;

class RepairTest {
    private static final String FORECAST = "period: 5m\nforecast: {}\nflow: {training: {width: 8}}";

    private final FakeKafka kafka = FakeKafka.withTopics();
    private final Cluster cluster = kafka.cluster();
    private final CatalogStream stream = SmallStreams.define(cluster, "s", FORECAST);
    private final String model = SmallStreams.publish(cluster, stream, 1, true).id();

    private enum Damage {
        MISSING_CHUNK,
        WRONG_CHUNK,
        UNKNOWN_KEY
    }

    @ParameterizedTest
    @EnumSource
    void theSameDefinitionRepairsAStreamForARunningServiceAndKeepsItsModels(Damage damage) {
        Catalog running = damaged(damage);
        assertThat(running.stream("s")).isEmpty();
        assertThat(running.lifetimes().get(stream.incarnation()))
                .as("its series are not swept")
                .isPositive();

        Redefinition repair = SmallStreams.define(cluster, "s", FORECAST, new ArrayList<>());
        running.catchUp();

        assertThat(repair.change()).isEqualTo(Redefinition.Change.REPAIRED);
        assertThat(running.require("s").incarnation()).isEqualTo(stream.incarnation());
        assertThat(running.serving(running.require("s"), Task.FORECAST)
                        .orElseThrow()
                        .id())
                .isEqualTo(model);
    }

    @ParameterizedTest
    @EnumSource
    void anotherPeriodOrOtherElementsAreRefusedAndEraseNothing(Damage damage) {
        damaged(damage);
        int records = kafka.records("tfm.catalog").size();

        assertThatThrownBy(() -> SmallStreams.define(cluster, "s", "period: 1h"))
                .hasMessageContaining("--replace discards");
        assertThatThrownBy(() ->
                        SmallStreams.define(cluster, "s", FORECAST, new Grid(2, 2, false, false), new ArrayList<>()))
                .hasMessageContaining("--replace discards");
        assertThat(kafka.records("tfm.catalog")).hasSize(records);
    }

    private Catalog damaged(Damage damage) {
        StreamEntry entry = new Catalog(cluster).snapshot().entry("s").orElseThrow();
        if (damage == Damage.UNKNOWN_KEY) {
            String newer = entry.getDefinition().replaceFirst("\\{", "{\"fromANewerRelease\": 1, ");
            kafka.append(
                    "tfm.catalog",
                    "stream/s",
                    SingleObject.encode(
                            StreamEntry.newBuilder(entry).setDefinition(newer).build()));
        } else {
            kafka.append(
                    "tfm.catalog",
                    "chunk/" + stream.incarnation() + "/" + entry.getChunks().get(0),
                    damage == Damage.MISSING_CHUNK ? null : SingleObject.encode(new Chunk(ByteBuffer.allocate(9))));
        }
        return new Catalog(cluster);
    }
}
