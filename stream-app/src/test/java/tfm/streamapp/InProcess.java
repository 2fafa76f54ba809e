package tfm.streamapp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import tfm.catalog.Catalog;
import tfm.catalog.Fixture;
import tfm.catalog.client.FakeKafka;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.catalog.covariates.CovariateLog;
import tfm.streamapp.recent.ReadModel;
import tfm.streamapp.runtime.FreshCatalog;
import tfm.streamapp.stage.Encodings;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.topology.SyncQueries;
import tfm.streamapp.topology.TfmTopology;
import tfm.streamapp.web.Backend;
import tfm.wire.output.OutputFormat;

/** The stream-app's topology and the back end of its routes on {@link FakeKafka}, with the real catalog and real stores. */
public final class InProcess implements AutoCloseable {
    private static final List<Topic> INPUTS = List.of(Topic.COVARIATES, Topic.FRAMES, Topic.READINGS);
    private static final List<Topic> OUTPUTS = List.of(
            Topic.SPECTRA,
            Topic.FORECASTS,
            Topic.ANSWERS,
            Topic.ALERTS,
            Topic.SCORES,
            Topic.MATCHES,
            Topic.SAMPLES,
            Topic.REJECTED,
            Topic.TALLIES);

    public final FakeKafka kafka = FakeKafka.withTopics();
    public final Catalog catalog = new Catalog(kafka.cluster());
    public final Backend backend = new Backend();
    private final KafkaSettings settings = kafka.cluster().settings();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Map<Topic, Integer> piped = new EnumMap<>(Topic.class);
    private final FreshCatalog fresh;
    private final ReadModel shown;
    private final TopologyTestDriver driver;

    /** Starts as a service does once it has restored these records. */
    public InProcess(Path state, List<Fixture.Stored> stored) throws IOException, RocksDBException {
        // The stored frames must not lie in the future.
        kafka.advance(Duration.between(kafka.instant(), Instant.parse("2027-01-02T00:00:00Z")));
        kafka.admin().createTopics(new TopicSettings(1, null, null, Topic.MAX_RECORD_BYTES).changelogs(settings));
        stored.forEach(one -> kafka.appendBytes(settings.prefix() + one.topic(), one.key(), one.value()));
        for (Store store : Store.values()) {
            restore(store, state, stored);
        }
        Limits limits = Drivers.limits(1000, 10, 10_000, Map.of());
        CovariateLog covariates = new CovariateLog(kafka.cluster(), catalog, null, limits.values());
        fresh = new FreshCatalog(catalog, covariates);
        shown = new ReadModel(kafka.cluster(), state.resolve("replica"));
        shown.catchUp();
        backend.connect(kafka.cluster(), catalog, covariates, new SyncQueries(fresh, limits), shown);
        Properties config = Drivers.config(state);
        config.setProperty(StreamsConfig.APPLICATION_ID_CONFIG, settings.streamAppGroup());
        if (!stored.isEmpty()) {
            // Exactly-once would wipe stores that have no checkpoint, and the driver cannot restore them.
            config.remove(StreamsConfig.PROCESSING_GUARANTEE_CONFIG);
            config.remove(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG);
        }
        driver = new TopologyTestDriver(
                new TfmTopology(settings, fresh, Encodings.of(OutputFormat.JSON, settings, null), limits, meters)
                        .build((stream, input) -> Instant.MAX),
                config,
                kafka.instant());
    }

    /** JSON in single quotes. */
    public void send(Topic topic, String json) {
        kafka.append(settings.name(topic), "key", json.replace('\'', '"').getBytes(UTF_8));
    }

    /** Serves what is queued and what has been sent, and writes the outputs and the changelogs. */
    public void run() {
        fresh.markStale();
        for (Topic topic : INPUTS) {
            drain();
            List<ConsumerRecord<String, byte[]>> records = kafka.records(settings.name(topic));
            TestInputTopic<String, byte[]> input =
                    driver.createInputTopic(settings.name(topic), new StringSerializer(), new ByteArraySerializer());
            records.stream()
                    .skip(piped.getOrDefault(topic, 0))
                    .forEach(record -> input.pipeInput(record.key(), record.value(), record.timestamp()));
            piped.put(topic, records.size());
        }
        drain();
        Stream.concat(
                        OUTPUTS.stream().map(settings::name),
                        Arrays.stream(Store.values()).map(store -> store.changelog(settings)))
                .forEach(topic -> driver.createOutputTopic(
                                topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                        .readRecordsToList()
                        .forEach(record -> kafka.appendBytes(topic, record.key(), record.value(), record.timestamp())));
    }

    /** By the wall clock, with all that the service does meanwhile. */
    public void pass(Duration time) {
        driver.advanceWallClockTime(time);
        run();
    }

    /** All records of a topic. */
    public ArrayNode read(Topic topic) throws IOException {
        ObjectMapper json = new ObjectMapper();
        ArrayNode records = json.createArrayNode();
        for (ConsumerRecord<String, byte[]> record : kafka.records(settings.name(topic))) {
            records.add(json.readTree(record.value()));
        }
        return records;
    }

    @Override
    public void close() {
        driver.close();
        shown.close();
    }

    private void drain() {
        driver.advanceWallClockTime(Duration.ofMillis(200));
        while (meters.get("tfm.queued.frames").gauge().value()
                        + meters.get("tfm.queued.samples").gauge().value()
                > 0) {
            driver.advanceWallClockTime(Duration.ofMillis(200));
        }
    }

    private void restore(Store store, Path state, List<Fixture.Stored> stored) throws IOException, RocksDBException {
        List<Fixture.Stored> own = stored.stream()
                .filter(one -> one.value() != null && store.changelog(settings).equals(settings.prefix() + one.topic()))
                .toList();
        if (!own.isEmpty()) {
            // The driver runs the whole topology as one task.
            Path folder = state.resolve(settings.streamAppGroup() + "/0_0/rocksdb/" + store.label());
            try (RocksDB database = RocksDB.open(Files.createDirectories(folder).toString())) {
                for (Fixture.Stored one : own) {
                    database.put(one.key(), one.value());
                }
            }
        }
    }
}
