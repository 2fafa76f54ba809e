package tfm.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import tfm.avro.Chunk;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.Task;
import tfm.core.domain.Grid;
import tfm.core.model.Model;
import tfm.wire.codec.SingleObject;

class CatalogTest {
    private static final String FORECAST = "period: 5m\nforecast: {}\nflow: {training: {width: %d}}";

    private final FakeKafka kafka = FakeKafka.withTopics();
    private final Cluster cluster = kafka.cluster();
    private final CatalogStream stream = SmallStreams.define(cluster, "s", FORECAST.formatted(8));
    private final Catalog catalog = new Catalog(cluster);
    private final CatalogWriter writer = new CatalogWriter(cluster, catalog);

    @Test
    void aModelOfManyChunksArrivesWholeAndADamagedOneIsNeverServed() {
        CatalogStream large = SmallStreams.define(cluster, "large", FORECAST.formatted(256));
        Model first = publish(large, 1, true);
        Model second = publish(large, 2, true);
        publish(large, 3, false);
        assertThat(new Catalog(cluster)
                        .serving(large, Task.FORECAST)
                        .orElseThrow()
                        .encode())
                .isEqualTo(second.encode());

        damage(large, catalog.snapshot().models(large).get(1).getChunks().get(2));

        assertThat(serving(new Catalog(cluster), large)).isEqualTo(first.id());
    }

    @Test
    void aWriterThatDiesHalfwayChangesNothingAndItsChunksAreSweptAnHourLater() {
        Model served = publish(stream, 1, true);
        Set<String> before = liveKeys();
        kafka.beforeWrite(record -> {
            if (record.key().startsWith("model/")) {
                throw new KafkaException("died");
            }
        });
        assertThatThrownBy(() -> publish(stream, 2, true)).hasMessage("died");
        catalog.catchUp();

        writer.sweep(stream, kafka.instant().plus(Duration.ofMinutes(59)));
        assertThat(liveKeys()).hasSize(before.size() + 1);
        writer.sweep(stream, kafka.instant().plus(Duration.ofMinutes(61)));
        assertThat(liveKeys()).isEqualTo(before);
        assertThat(serving(catalog, stream)).isEqualTo(served.id());
    }

    @Test
    void oldModelsAreDroppedAndDeletingLeavesNoKey() {
        IntStream.range(0, 7).forEach(seed -> publish(stream, seed, true));
        // Five models of one chunk each, the domain's chunk, and the sketch.
        assertThat(liveKeys()).hasSize(5 + 5 + 2);

        writer.delete("s");

        assertThat(liveKeys()).isEmpty();
        assertThat(catalog.state("s")).isEmpty();
        assertThatThrownBy(() -> catalog.require("s")).hasMessageContaining("no stream 's'");
    }

    @Test
    void aStreamWithADamagedChunkIsDamagedAndNotAbsent() {
        SmallStreams.define(cluster, "sound", "");
        damage(stream, catalog.snapshot().requireEntry("s").getChunks().get(0));

        Catalog reader = new Catalog(cluster);

        assertThat(reader.state("s")).containsInstanceOf(StreamState.Damaged.class);
        assertThatThrownBy(() -> reader.require("s")).hasMessageContainingAll("cannot be loaded", "is damaged");
        assertThat(StreamStatus.list(reader))
                .map(status -> status.name() + " " + (status.problem() != null))
                .containsExactly("s true", "sound false");
    }

    @Test
    void aCallerWithAnOutdatedStreamDoesNotChooseTheModelForOthers() {
        publish(stream, 1, true);
        SmallStreams.define(cluster, "s", "period: 5m\nforecast: {horizon: 24}");
        catalog.catchUp();

        assertThat(catalog.serving(stream, Task.FORECAST)).isPresent();
        assertThat(catalog.serving(catalog.require("s"), Task.FORECAST)).isEmpty();
    }

    @Test
    void aListingLoadsNoLargeStreamAndOneThatDoesNotFitFailsAlone() {
        // 900 nodes with all their modes are a file of 3.2 MB.
        SmallStreams.define(
                cluster, "large", "period: 5m\nforecast: {}", new Grid(30, 30, true, false), new ArrayList<>());
        Catalog small = new Catalog(cluster, 10 << 20);

        assertThat(StreamStatus.list(small).get(0))
                .returns(900, StreamStatus::modes)
                .returns(null, StreamStatus::problem);
        assertThatThrownBy(() -> small.require("large")).hasMessageContaining("the heap has 10 MB");
        assertThat(StreamStatus.list(small).get(0).problem()).contains("raise -Xmx");
        assertThat(small.stream("s")).isPresent();
        assertThat(new Catalog(cluster, 20 << 20).stream("large")).isPresent();
    }

    @Test
    void aPinOutlastsNewerModels() {
        Model pinned = publish(stream, 0, true);
        writer.pin(stream, pinned.id().substring(0, 6));
        List<Model> newer = IntStream.range(1, 8)
                .mapToObj(seed -> publish(stream, seed, true))
                .toList();

        assertThat(ModelSummary.list(catalog, stream))
                .filteredOn(ModelSummary::active)
                .singleElement()
                .returns(pinned.id(), ModelSummary::id)
                .returns(true, ModelSummary::pinned);
        writer.pin(stream, "baseline");
        assertThat(StreamStatus.of(catalog, stream).tasks().get(0).model()).isEqualTo("baseline");
        writer.unpin(stream, Task.FORECAST);
        assertThat(serving(catalog, stream)).isEqualTo(newer.get(6).id());
    }

    @Test
    void aRejectedOrUnknownModelCannotBePinned() {
        Model rejected = publish(stream, 1, false);

        assertThatThrownBy(() -> writer.pin(stream, rejected.id())).hasMessageContaining("was rejected");
        assertThatThrownBy(() -> writer.pin(stream, "zzz")).hasMessageContaining("no model");
    }

    @Test
    void afterAForgettingTheModelOnlyStandsInUntilNoElementIsLeft() {
        Model model = publish(stream, 1, true);

        writer.forget("s", List.of("0"), List.of(3L), kafka.instant());
        CatalogStream after = catalog.require("s");
        assertThat(serving(catalog, after)).isEqualTo(model.id());
        assertThat(catalog.rival(after, Task.FORECAST)).isEmpty();
        assertThat(after.blankForgotten(new float[] {1, 2, 3, 4, 5, 6}, after.generationAt(0, 2, kafka.instant())))
                .containsExactly(Float.NaN, 2, 3, 4, 5, 6);
        assertThat(after.blankForgotten(new float[] {1, 2, 3, 4, 5, 6}, after.generationAt(0, 3, kafka.instant())))
                .containsExactly(1, 2, 3, 4, 5, 6);

        writer.forget("s", List.of("1", "2", "3", "4", "5"), List.of(3L), kafka.instant());
        assertThat(catalog.serving(catalog.require("s"), Task.FORECAST)).isEmpty();
    }

    @Test
    void aSilentBrokerTimesOutAndTheNextCatchUpMissesNothing() {
        SmallStreams.define(cluster, "later", "");
        kafka.silence(true);
        assertThatThrownBy(catalog::catchUp).isInstanceOf(TimeoutException.class);
        assertThat(catalog.snapshot().names()).containsExactly("s");

        kafka.silence(false);
        catalog.catchUp();

        assertThat(catalog.snapshot().names()).containsExactly("later", "s");
    }

    @Test
    void junkIsIgnoredButANewerFormatStopsTheReader() {
        kafka.append("tfm.catalog", "stream/s", new byte[] {1, 2, 3});
        catalog.catchUp();
        assertThat(catalog.stream("s")).isPresent();

        kafka.append("tfm.catalog", "format", "99".getBytes(UTF_8));

        assertThatThrownBy(catalog::catchUp).isInstanceOf(NewerFormatException.class);
    }

    private Model publish(CatalogStream to, long seed, boolean accepted) {
        Model model = SmallStreams.publish(cluster, to, seed, accepted);
        catalog.catchUp();
        return model;
    }

    private void damage(CatalogStream of, String chunk) {
        kafka.append(
                "tfm.catalog",
                "chunk/" + of.incarnation() + "/" + chunk,
                SingleObject.encode(new Chunk(ByteBuffer.allocate(9))));
    }

    private static String serving(Catalog reader, CatalogStream of) {
        return reader.serving(of, Task.FORECAST).orElseThrow().id();
    }

    /** What compaction would leave of the stream's incarnation. */
    private Set<String> liveKeys() {
        Map<String, Boolean> live = new HashMap<>();
        kafka.records("tfm.catalog").forEach(record -> live.put(record.key(), record.value() != null));
        live.keySet().removeIf(key -> !key.contains(stream.incarnation()) || !live.get(key));
        return live.keySet();
    }
}
