package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Reading;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.core.definition.Task;
import tfm.core.simulation.RoadSimulator;
import tfm.wire.codec.SingleObject;

/**
 * What each format version stored must load, and give the same outputs, in every later build. The fixtures are never written again:
 * {@code -Dtfm.rewrite} makes those of the newest version only if their folder is absent.
 */
class FormatTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int STORED_FRAMES = 20;
    private static final int SAMPLES = 3;

    @TempDir
    static Path folder;

    private static Brokers brokers;

    /** A record of a topic. JSON has its bytes in Base64. */
    record Stored(String topic, byte[] key, byte[] value) {}

    @BeforeAll
    static void start() throws Exception {
        brokers = new Brokers(folder, 1, "");
        if (System.getProperty("tfm.rewrite") != null && !Files.exists(Formats.folder(Formats.NEWEST))) {
            record();
        }
    }

    @AfterAll
    static void stop() {
        brokers.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void modelFilesGiveWhatTheyGave(int version) throws IOException {
        assertAlike(
                onFiles(version),
                JSON.readTree(Formats.folder(version).resolve("on-files.json").toFile()));
    }

    /** The stream-app has an empty disk, and only the catalog and the changelogs to go by. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aServiceCarriesOnFromItsTopicsAndStopsAtNewerOnes(int version) throws Exception {
        String name = "restored" + version;
        Stack stack = stack(name + ".");
        try (Admin admin = Admin.create(stack.kafka.common())) {
            admin.createTopics(new TopicSettings(1, null, null).changelogs(stack.kafka))
                    .all()
                    .get();
        }
        store(
                stack,
                JSON.readerFor(Stored.class)
                        .<Stored>readValues(
                                Formats.folder(version).resolve("topics.jsonl").toFile())
                        .readAll());
        try (TfmProcess service = stack.serve("--state-dir", name)) {
            assertAlike(
                    carryOn(stack, version),
                    JSON.readTree(Formats.folder(version).resolve("served.json").toFile()));
        }
        assertThat(stack.task("kept").at("/lastRefit/verdict").asText()).isEqualTo("skipped");
        assertThat(stack.json("models", "kept").findValues("pinned")).hasSize(3).allMatch(JsonNode::asBoolean);

        store(stack, List.of(new Stored("stream-app-series-changelog", "any/series".getBytes(UTF_8), new byte[] {2})));
        TfmProcess older = stack.tfm("serve", "--state-dir", name, "--http-port", stack.httpPort);
        assertThat(older.exitCode()).isEqualTo(1);
        assertThat(older.err())
                .contains("the state store series has format version 2, but this release reads version 1");
        store(stack, List.of(new Stored("catalog", "format".getBytes(UTF_8), "2".getBytes(UTF_8))));
        assertThatThrownBy(() -> stack.json("status")).hasMessageContaining(name + ".catalog has format version 2");
    }

    private static Stack stack(String prefix) throws IOException {
        Stack stack = new Stack(folder, new KafkaSettings(brokers.bootstrap(), prefix, Map.of()));
        try (Cluster cluster = Cluster.connect(stack.kafka)) {
            cluster.createTopics(new TopicSettings(1, null, null));
        }
        return stack;
    }

    private static JsonNode onFiles(int version) throws IOException {
        Stack stack = new Stack(folder, null);
        Path frames = table("some.csv", Formats.frames(2, STORED_FRAMES));
        return JSON.createArrayNode()
                .add(stack.json(
                                "backtest",
                                Formats.model(version, Task.FORECAST),
                                "--frames",
                                frames,
                                "--origins",
                                "10:16",
                                "--seed",
                                1)
                        .path("steps"))
                .add(stack.json("generate", Formats.model(version, Task.GENERATE), "--count", 2, "--seed", 1))
                .add(stack.json("match", Formats.model(version, Task.MATCH), "--frames", frames, "--rows", "0:2"));
    }

    /** Completes the frame that was left open, whose forecast needs the history and whose score needs the stored forecasts. */
    private static JsonNode carryOn(Stack stack, int version) throws IOException {
        readings(stack, 1, Formats.SENSORS);
        Function<List<JsonNode>, JsonNode> last = records -> records.get(records.size() - 1);
        ArrayNode outputs = JSON.createArrayNode();
        for (String topic : List.of("forecasts", "scores", "matches")) {
            outputs.add(last.apply(stack.tail(topic, "kept", 1)));
        }
        outputs.add(last.apply(stack.tail("samples", "kept", SAMPLES)));
        if (version > 1) {
            outputs.add(last.apply(stack.tail("answers", "kept", 1)));
            assertThat(stack.records(Topic.ALERTS))
                    .as("its alert was firing already")
                    .isEmpty();
        }
        return outputs;
    }

    private static void readings(Stack stack, int from, int to) {
        IntStream.range(from, to)
                .forEach(sensor -> stack.produce(
                        stack.kafka.name(Topic.READINGS),
                        "k",
                        SingleObject.encode(new Reading(
                                "kept",
                                "a",
                                Formats.time(STORED_FRAMES),
                                Integer.toString(sensor),
                                90f + sensor,
                                null,
                                null))));
    }

    /** Other processors round differently. */
    private static void assertAlike(JsonNode actual, JsonNode expected) {
        if (expected.isFloatingPointNumber()) {
            assertThat(actual.asDouble(Double.NaN)).isCloseTo(expected.asDouble(), within(2e-3));
        } else if (expected.isArray()) {
            assertThat(actual).hasSize(expected.size());
            IntStream.range(0, expected.size()).forEach(i -> assertAlike(actual.get(i), expected.get(i)));
        } else if (expected.isObject()) {
            expected.forEachEntry((name, value) -> assertAlike(actual.path(name), value));
        } else {
            assertThat(actual.asText()).isEqualTo(expected.asText());
        }
    }

    private static void store(Stack stack, List<Stored> records) {
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(stack.kafka.common(), new ByteArraySerializer(), new ByteArraySerializer())) {
            records.forEach(
                    one -> producer.send(new ProducerRecord<>(stack.kafka.prefix() + one.topic, one.key, one.value)));
        }
    }

    /** The expected outputs are those of the service that wrote the topics, and that was never stopped. */
    private static void record() throws Exception {
        int version = Formats.NEWEST;
        Files.createDirectories(Formats.folder(version));
        Stack stack = stack("first.");
        fit(stack, version);
        Files.writeString(Formats.folder(version).resolve("on-files.json"), onFiles(version) + "\n");
        Formats.serve(stack, version, Formats.NEWEST_DEFINITION);
        try (TfmProcess service = stack.serve("--state-dir", "first");
                TfmProcess trainer = stack.trainer()) {
            stack.json("refit", "kept", "--wait", "--task", "forecast");
            stack.json("replay", "kept", "--covariates", weather(2 * STORED_FRAMES));
            stack.send("kept", "a", 0, false, Formats.frames(2, STORED_FRAMES));
            readings(stack, 0, 1);
            JsonNode sample = stack.json("sample", "kept", "--count", SAMPLES, "--seed", 5);
            stack.awaitIdle();
            Files.write(Formats.folder(version).resolve("topics.jsonl"), dump(stack));
            readings(stack, 1, Formats.SENSORS);
            ArrayNode outputs = JSON.createArrayNode()
                    .add(stack.tail("forecasts", "kept", STORED_FRAMES + 1).get(STORED_FRAMES))
                    .add(stack.tail("scores", "kept", STORED_FRAMES).get(STORED_FRAMES - 1))
                    .add(stack.tail("matches", "kept", STORED_FRAMES + 1).get(STORED_FRAMES));
            outputs.addObject().set("values", sample.path("values").get(SAMPLES - 1));
            outputs.add(stack.tail("answers", "kept", STORED_FRAMES + 1).get(STORED_FRAMES));
            Files.writeString(Formats.folder(version).resolve("served.json"), outputs + "\n");
        }
    }

    private static void fit(Stack stack, int version) throws IOException {
        Path definition = Files.writeString(folder.resolve("fit.yaml"), "name: kept\n" + Formats.NEWEST_DEFINITION);
        RoadSimulator roads = new RoadSimulator(1);
        Path frames = table(
                "train.csv",
                IntStream.range(0, 2000)
                        .mapToObj(row -> Arrays.copyOf(roads.nextIn(rain(row)), Formats.SENSORS))
                        .toArray(float[][]::new));
        stack.json(
                "fit",
                definition,
                "--task",
                "forecast",
                "--frames",
                frames,
                "--start",
                Formats.time(0),
                "--covariates",
                weather(2000),
                "--out",
                Formats.model(version, Task.FORECAST));
        stack.json(
                "fit",
                definition,
                "--task",
                "generate",
                "--frames",
                frames,
                "--out",
                Formats.model(version, Task.GENERATE));
        stack.json(
                "fit",
                definition,
                "--task",
                "match",
                "--frames",
                frames,
                "--target",
                table("target.csv", Formats.frames(3, 300)),
                "--out",
                Formats.model(version, Task.MATCH));
    }

    /** As compaction would leave them, but for a request, which stays as it was before it was served. */
    private static List<String> dump(Stack stack) throws IOException {
        Map<String, String> lines = new LinkedHashMap<>();
        for (String topic : Stream.concat(
                        Stream.of("first.catalog", "first.covariates"),
                        Arrays.stream(Store.values()).map(store -> store.changelog(stack.kafka)))
                .toList()) {
            for (ConsumerRecord<byte[], byte[]> record : stack.records(topic, new ByteArrayDeserializer())) {
                lines.merge(
                        topic + (topic.endsWith("covariates") ? record.offset() : Arrays.toString(record.key())),
                        JSON.writeValueAsString(
                                new Stored(topic.substring("first.".length()), record.key(), record.value())),
                        (old, later) -> topic.contains("requests") ? old : later);
            }
        }
        return List.copyOf(lines.values());
    }

    private static float rain(int row) {
        return row / 11 % 3 == 2 ? 8 : 0;
    }

    private static Path weather(int rows) throws IOException {
        return Files.write(
                folder.resolve("weather.csv"),
                Stream.concat(
                                Stream.of("time,rain"),
                                IntStream.range(0, rows).mapToObj(row -> Formats.time(row) + "," + rain(row)))
                        .toList());
    }

    private static Path table(String name, float[][] frames) throws IOException {
        return Files.write(
                folder.resolve(name),
                Arrays.stream(frames)
                        .map(frame -> Arrays.toString(frame).replaceAll("[\\[\\]]", ""))
                        .toList());
    }
}
