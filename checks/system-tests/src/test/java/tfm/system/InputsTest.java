package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.client.Topic;
import tfm.core.simulation.RoadSimulator;

/** Readings, users' own topics and Confluent framing, on a real broker and a real registry. */
@Order(Integer.MAX_VALUE)
class InputsTest {

    @TempDir
    static Path folder;

    private static GuardedRegistry registry;
    private static Stack stack;
    private static TfmProcess service;
    private static ShuffledReadings shuffled;

    @BeforeAll
    static void start() throws Exception {
        registry = new GuardedRegistry(folder);
        stack = Shared.prefix(folder, "inputs.").withTopics();
        stack.options.addAll(List.of("--registry", registry.url()));
        stack.define("shuffled", "domain: {grid: [6, 8]}\nperiod: 5m\nreadings: {grace: 1s}");
        shuffled = new ShuffledReadings(stack, "shuffled", new RoadSimulator(1).next(150));
        service = stack.serve("--registry", registry.url(), "--output-format", "confluent");
    }

    @AfterAll
    static void stop() throws Exception {
        service.close();

        registry.close();
        assertThat(service.err()).doesNotContain("s3cr", "\tat ");
    }

    @Test
    void aUsersSchemaIsReadAndOursIsRegistered() throws Exception {
        define("own", "forecast: {rows: true, horizon: 1}");
        stack.produce("inputs.frames", "k", new byte[] {0, 0, 0, 99, 99, 1});
        stack.produce("inputs.frames", "k", frame("own", "Mine"));
        assertThat(stack.tail("forecasts", "own", 1).get(0).path("point")).hasToString("[[1.5,2.5]]");
        assertThat(stack.tail("rejected", null, 1).get(0).path("reason").asText())
                .isEqualTo("unknown-schema");
        GenericRecord row =
                registry.read(stack.records(Topic.FORECAST_ROWS).get(1).value());
        assertThat(List.of(row.get("element").toString(), row.get("point"), row.get("step")))
                .containsExactly("b", 2.5f, 1);
        assertThat(registry.get("/subjects/inputs.forecasts-value/versions/latest")
                        .path("schema")
                        .asText())
                .contains("quantiles")
                .doesNotContain("avro.java.string");
    }

    @Test
    void whileTheRegistryIsDownRecordsWaitAndHealthSaysWhy() throws Exception {
        define("waits", "forecast: {}");
        byte[] frame = frame("waits", "Unseen");
        registry.down();
        stack.produce("inputs.frames", "k", frame);
        await().atMost(TfmProcess.PATIENCE)
                .untilAsserted(() -> assertThat(stack.health())
                        .contains("DOWN", "records wait", "schema registry")
                        .doesNotContain("s3cr"));
        registry.up();
        assertThat(stack.tail("forecasts", "waits", 1).get(0).at("/point/0")).hasToString("[1.5,2.5]");
        assertThat(stack.records(Topic.REJECTED)).noneMatch(record -> "waits".equals(record.key()));
        await().untilAsserted(() -> assertThat(stack.health()).doesNotContain("DOWN"));
    }

    @Test
    void aSourceIsReadInItsOwnShapeAndASilentSensorEndsWithTheGrace() throws Exception {
        try (Admin admin = stack.kafka.admin()) {
            admin.createTopics(List.of(new NewTopic("loops", Stack.PARTITIONS, (short) 1)))
                    .all()
                    .get();
        }
        Schema schema = SchemaBuilder.record("Loop")
                .fields()
                .requiredString("id")
                .requiredInt("flow")
                .requiredLong("ts")
                .endRecord();
        stack.produce("loops", "b", "{\"id\": \"b\", \"flow\": 9, \"ts\": 1710349200}".getBytes(UTF_8));
        define(
                "loops",
                "forecast: {}\nreadings: {grace: 1s}\nsource: {topic: loops, element: id, value: flow, time: ts, timeUnit: s}");
        stack.produce("loops", "a", "{\"id\": \"a\", \"flow\": 12, \"ts\": 1710349500}".getBytes(UTF_8));
        stack.produce(
                "loops",
                "b",
                registry.framed(
                        "loops-value",
                        new GenericRecordBuilder(schema)
                                .set("id", "b")
                                .set("flow", 30)
                                .set("ts", 1_710_349_503L)
                                .build()));
        stack.produce("loops", "a", "{\"id\": \"a\", \"flow\": 14, \"ts\": 1710349800}".getBytes(UTF_8));
        assertThat(stack.tail("forecasts", "loops", 2))
                .extracting(one -> one.path("time").asText() + one.at("/point/0"))
                .containsExactly("2024-03-13T17:05:00Z[12.0,30.0]", "2024-03-13T17:10:00Z[14.0,30.0]");
        assertThat(stack.health()).contains("reading loops");
    }

    @Test
    void shuffledReadingsThatWaitedForTheServiceGiveTheSpectraOfWholeFrames() {
        shuffled.assertAssembled(TfmProcess.PATIENCE);
    }

    private static byte[] frame(String stream, String name) throws IOException {
        Schema schema = SchemaBuilder.record(name)
                .fields()
                .name("values")
                .type()
                .array()
                .items()
                .doubleType()
                .noDefault()
                .requiredString("stream")
                .optionalString("operator")
                .endRecord();
        return registry.framed(
                name,
                new GenericRecordBuilder(schema)
                        .set("values", List.of(1.5, 2.5))
                        .set("stream", stream)
                        .build());
    }

    @Test
    void eachFileOfACohortIsASeriesOnItsOwnCalendar() throws Exception {
        stack.define(
                "months",
                "domain: {grid: [1, 2], ids: [a, b]}\nperiod: 1mo\nzone: Europe/Berlin\nforecast: {horizon: 2}");
        Path north = Files.writeString(folder.resolve("north.csv"), "date,a,b\n2024-02-01,1,2\n");
        Path south = Files.writeString(folder.resolve("south.csv"), "date,a,b\n2024-09-30,3,4\n");

        stack.json("replay", "months", north, south);

        assertThat(stack.tail("forecasts", "months", 2))
                .extracting(one -> one.path("series").asText() + " " + one.path("times"))
                .containsExactlyInAnyOrder(
                        "north [\"2024-02-29T23:00:00Z\",\"2024-03-31T22:00:00Z\"]",
                        "south [\"2024-10-30T23:00:00Z\",\"2024-11-29T23:00:00Z\"]");
    }

    private static void define(String name, String settings) throws Exception {
        stack.define(name, "domain: {grid: [1, 2], ids: [a, b]}\nperiod: 5m\n" + settings);
    }
}
