package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Chunk;
import tfm.avro.ModelEntry;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.TopicSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.forecast.Calibration;
import tfm.core.forecast.Copula;
import tfm.core.forecast.QuantileForecaster;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.forecast.quantile.Knots;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.MarginalModel;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.SingleObject;

/** The catalog and the commands on a broker alone. */
class CatalogTest {
    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws Exception {
        stack = new Stack(folder, "tfm.", "broker");
        assertThat(stack.json("status").path("streams")).isEmpty();
        try (Cluster cluster = Cluster.connect(stack.kafka)) {
            assertThat(cluster.hasTopics()).as("status creates no topics").isFalse();
            cluster.createTopics(new TopicSettings(2, null, null));
        }
    }

    @AfterAll
    static void stop() throws Exception {
        stack.close();
    }

    @Test
    void aModelOfManyChunksArrivesWholeAndADamagedOneIsNeverServed() {
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Catalog catalog = new Catalog(cluster);
                CatalogWriter writer = new CatalogWriter(cluster, catalog)) {
            CatalogStream stream = define(writer, "large", 896);
            Model first = publish(catalog, writer, stream, 1, true);
            Model second = publish(catalog, writer, stream, 2, true);
            publish(catalog, writer, stream, 3, false);
            assertThat(second.encode().length).isGreaterThan(20_000_000);
            assertThat(servingForANewReader("large")).isEqualTo(second.id());

            try (KafkaProducer<String, byte[]> producer = stack.kafka.producer()) {
                String key = "chunk/" + stream.incarnation() + "/"
                        + catalog.snapshot().models(stream).get(1).getChunks().get(7);
                producer.send(new ProducerRecord<>(
                        "tfm.catalog", key, SingleObject.encode(new Chunk(ByteBuffer.allocate(9)))));
            }

            assertThat(servingForANewReader("large")).isEqualTo(first.id());
        }
    }

    @Test
    void oldModelsAreDroppedAndDeletingLeavesNoKey() {
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Catalog catalog = new Catalog(cluster);
                CatalogWriter writer = new CatalogWriter(cluster, catalog)) {
            CatalogStream stream = define(writer, "small", 8);
            IntStream.range(0, 7).forEach(seed -> publish(catalog, writer, stream, seed, true));
            // Five models of one chunk each, and the domain's chunk.
            assertThat(liveKeys(stream)).hasSize(5 + 5 + 1);

            writer.delete("small");

            assertThat(liveKeys(stream)).isEmpty();
            assertThat(catalog.stream("small")).isEmpty();
        }
    }

    @Test
    void defineCoversTheWindowAndRefusesForecastsThatWouldNotFit() throws Exception {
        Files.writeString(folder.resolve("edges.csv"), "0,1");
        String start = "name: s\ndomain: {edges: edges.csv, nodes: 100}\nperiod: 1h\n";
        stack.json("define", Files.writeString(folder.resolve("s.yaml"), start + "refit: {window: 100d}"));
        TfmProcess tooLarge = stack.tfm(
                "define",
                Files.writeString(folder.resolve("s.yaml"), start + "forecast: {members: 1000, emitMembers: 1000}"));

        assertThat(tooLarge.exitCode()).isEqualTo(2);
        assertThat(tooLarge.err()).hasLineCount(1).contains("lower emitMembers");
        try (Admin admin = Admin.create(stack.kafka.common())) {
            ConfigResource spectra = new ConfigResource(ConfigResource.Type.TOPIC, "tfm.spectra");
            assertThat(admin.describeConfigs(List.of(spectra))
                            .all()
                            .get()
                            .get(spectra)
                            .get("retention.ms")
                            .value())
                    .isEqualTo("8640000000");
        }
    }

    @Test
    void aCatalogThatWouldExpireIsRefused() throws Exception {
        KafkaSettings other = new KafkaSettings(stack.kafka.bootstrap(), "other.", Map.of());
        try (Admin admin = Admin.create(other.common());
                Cluster cluster = Cluster.connect(other)) {
            admin.createTopics(List.of(new NewTopic("other.catalog", 1, (short) 1)))
                    .all()
                    .get();

            await().untilAsserted(
                            () -> assertThat(admin.listTopics().names().get()).contains("other.catalog"));
            assertThatThrownBy(() -> cluster.createTopics(new TopicSettings(1, null, null)))
                    .hasMessageContaining("cleanup.policy=delete");
        }
    }

    @Test
    void noBrokerAtTheAddressIsOneLineThroughASymbolicLink() throws Exception {
        Path link = Files.createSymbolicLink(folder.resolve("linked tfm"), TfmProcess.LAUNCHER);
        TfmProcess status =
                new TfmProcess(folder, Map.of(), link, "status", "--bootstrap", "127.0.0.1:" + TfmProcess.freePort());

        assertThat(status.exitCode()).isEqualTo(1);
        assertThat(status.err()).hasLineCount(1).contains("no broker answers");
    }

    private static CatalogStream define(CatalogWriter writer, String name, int width) {
        CatalogStream stream = new CatalogStream(
                name + "-1",
                RoadSimulator.stream(StreamDefinition.parse(
                        "{name: %s, domain: {edges: e}, period: 5m, forecast: {}, flow: {training: {width: %d}}}"
                                .formatted(name, width))),
                CatalogStream.BEGINNING,
                List.of());
        writer.define(stream);
        return stream;
    }

    private static Model publish(
            Catalog catalog, CatalogWriter writer, CatalogStream defined, long seed, boolean accepted) {
        SignalStream stream = defined.signalStream();
        MarginalModel linear = new MarginalModel(
                new Detrending(
                        stream,
                        Scaling.identity(48),
                        new Profiles(stream.definition(), Duration.ZERO, Week.USUAL, Profiles.NONE),
                        false),
                new LinearDrift(Tensor.floats(48, i -> 1), Autoregression.OFF, null, null),
                new LinearQuantiles(
                        Tensor.floats(Knots.COUNT, Knots::score), null, new float[12], new float[48], 1, 1));
        ResidualStatistics statistics = ResidualStatistics.of(stream.basis(), List.of(new Noise(1).tensor(48, 2, 12)));
        Model model = Model.of(
                stream,
                new QuantileForecaster(
                        linear.with(Parameters.initial(seed)),
                        Copula.of(stream, statistics, Parameters.initial(seed)),
                        Calibration.none(12)),
                SeenFrames.through(Instant.EPOCH),
                Map.of());
        writer.publish(
                defined,
                model,
                ModelEntry.newBuilder()
                        .setSignature(catalog.snapshot().signature(defined, Task.FORECAST))
                        .setCreatedAt(Instant.EPOCH)
                        .setAccepted(accepted)
                        .setScores(Map.of())
                        .setRival("")
                        .setRivalScores(Map.of()));
        return model;
    }

    private static String servingForANewReader(String name) {
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Catalog catalog = new Catalog(cluster)) {
            return catalog.serving(catalog.require(name), Task.FORECAST)
                    .orElseThrow()
                    .id();
        }
    }

    /** What compaction would leave of an incarnation. */
    private static Set<String> liveKeys(CatalogStream stream) {
        Map<String, Boolean> live = new HashMap<>();
        List<TopicPartition> partition = List.of(new TopicPartition("tfm.catalog", 0));
        try (KafkaConsumer<String, byte[]> consumer = stack.kafka.consumer(Map.of())) {
            consumer.assign(partition);
            while (consumer.position(partition.get(0))
                    < consumer.endOffsets(partition).get(partition.get(0))) {
                consumer.poll(Duration.ofSeconds(1)).forEach(record -> live.put(record.key(), record.value() != null));
            }
        }
        return live.keySet().stream()
                .filter(key -> key.contains(stream.incarnation()) && live.get(key))
                .collect(Collectors.toSet());
    }
}
