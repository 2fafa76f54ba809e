package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.Fixture;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.OffsetBarrier;
import tfm.catalog.report.Tallied;
import tfm.catalog.report.TallySheet;
import tfm.core.definition.Task;

/**
 * Records what this build stores, in the new folder that {@code -Dtfm.fixture} names. The forecaster has covariates, counts, a network
 * and a flow. The service is stopped with queued frames, a firing alert and open readings, and the expected outputs are those that it
 * writes when it is started again.
 */
class FixtureRun {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Instant START = Instant.parse("2024-03-04T00:00:00Z");
    private static final int FITTED_ROWS = 3000;
    private static final int BACKFILLED_ROWS = 120;
    private static final int ROWS = 140;
    private static final int SENSORS = 6;
    private static final String DEFINITION = """
            name: kept
            domain: {grid: [2, 3]}
            period: 2h
            counts: true
            holidays: [2024-03-15]
            covariates: [rain]
            readings: {grace: 36500d}
            forgetAfter: 36500d
            forecast: {context: 4, horizon: 4, seasons: [1d], members: 8, flow: {training: {width: 32, batch: 64, iterations: 8000}}}
            questions: {quiet: {combine: mean, steps: mean, below: 10000, alert: 0.8}}
            generate: {}
            match: {to: other}
            flow: {training: {width: 16, batch: 32, iterations: 100}}
            refit: {minFrames: 100000000}
            """;

    /** The models run interpreted, which makes the stream slow enough for its frames to be queued. */
    private static final String SLOW = "-XX:CompileCommand=quiet -XX:CompileCommand=exclude,tfm.core.*::*";

    @TempDir
    Path folder;

    private Path fixture;
    private Stack stack;

    @Test
    void record() throws Exception {
        fixture = Files.createDirectory(TfmProcess.ROOT.resolve(System.getProperty("tfm.fixture")));
        stack = Shared.prefix(folder, "recorded.");
        stack.variables.put("TFM_PARTITIONS", "1");
        fit();
        recordCommands();
        stopWhileBusy();
        Files.write(fixture.resolve("topics.jsonl"), dump());
        carryOn();
    }

    private void fit() throws IOException {
        Path definition = Files.writeString(fixture.resolve("stream.yaml"), DEFINITION);
        Path frames = counts(folder.resolve("train.csv"), 1, FITTED_ROWS);
        Map<Task, List<Object>> inputs = Map.of(
                Task.FORECAST, List.of("--covariates", weather(folder.resolve("weather.csv"), FITTED_ROWS)),
                Task.GENERATE, List.of(),
                Task.MATCH, List.of("--target", counts(folder.resolve("target.csv"), 2, 300)));
        for (Task task : Task.values()) {
            List<Object> line = new ArrayList<>(
                    List.of("fit", definition, "--task", task.label(), "--frames", frames, "--out", model(task)));
            line.addAll(inputs.get(task));
            assertThat(stack.json(line.toArray()).path("switchedOff"))
                    .map(JsonNode::asText)
                    .doesNotContain("covariates", "network", "flow");
        }
    }

    /** Each command's result, by its line. The files that a line names lie in the fixture. */
    private void recordCommands() throws IOException {
        counts(fixture.resolve("frames.csv"), 3, ROWS);
        weather(fixture.resolve("weather.csv"), ROWS + 12);
        Files.writeString(fixture.resolve("given.csv"), "0,1,2,3,4,5\n90,,,,,\n");
        String forecaster = "forecast.safetensors --frames frames.csv --covariates weather.csv --seed 1";
        ObjectNode results = JSON.createObjectNode();
        for (String line : List.of(
                "forecast " + forecaster,
                "forecast " + forecaster + " --given given.csv",
                "forecast " + forecaster + " --horizon 7",
                "backtest " + forecaster + " --origins 120:136",
                "generate generate.safetensors --count 2 --seed 1",
                "match match.safetensors --frames frames.csv --rows 0:2")) {
            results.set(
                    line,
                    stack.json(Arrays.stream(line.split(" "))
                            .map(word -> Files.exists(fixture.resolve(word)) ? fixture.resolve(word) : word)
                            .toArray()));
        }
        results.findParents("file").forEach(series -> ((ObjectNode) series).remove("file"));
        Files.writeString(fixture.resolve("commands.json"), results + "\n");
    }

    private void stopWhileBusy() throws Exception {
        stack.variables.put("TFM_STREAM_APP_OPTS", SLOW);
        try (TfmProcess service = stack.serve();
                Cluster cluster = Cluster.connect(stack.kafka)) {
            stack.json("define", fixture.resolve("stream.yaml"));
            for (Task task : Task.values()) {
                stack.json(
                        "pin",
                        "kept",
                        stack.json("publish", "kept", model(task)).path("id").asText());
            }
            stack.json("replay", "kept", "--covariates", fixture.resolve("weather.csv"));
            stack.json("replay", "kept", fixture.resolve("frames.csv"), "--rows", "0:" + BACKFILLED_ROWS, "--backfill");
            stack.json("sample", "kept", "--count", 3, "--seed", 5);
            send(readings(0, 2));
            stack.awaitIdle();
            stack.json("replay", "kept", fixture.resolve("frames.csv"), "--rows", BACKFILLED_ROWS + ":" + ROWS);
            for (Topic topic : List.of(Topic.FRAMES, Topic.SPECTRA)) {
                await().atMost(TfmProcess.PATIENCE)
                        .until(new OffsetBarrier(cluster).over(stack.kafka.topicGroup(topic))::isDone);
            }
            service.close();

            assertThat(TallySheet.read(cluster).sum(Tallied.QUEUED_FRAMES, any -> true))
                    .isPositive();
            assertThat(stack.records(Topic.ALERTS)).hasSize(1);
        }
    }

    /** Serves the queue, and then completes the open frame. The request is stored as it was before it was served, so all its samples are due. */
    private void carryOn() throws Exception {
        Map<Topic, Integer> before = Fixture.OUTPUTS.stream()
                .filter(topic -> topic != Topic.SAMPLES)
                .collect(Collectors.toMap(
                        topic -> topic, topic -> stack.records(topic).size()));
        stack.variables.put("TFM_STREAM_APP_OPTS", TfmProcess.QUICK_START);
        try (TfmProcess service = stack.serve()) {
            stack.awaitIdle();
            send(Files.readAllLines(Files.write(fixture.resolve("readings.jsonl"), readings(2, SENSORS))));
            stack.awaitIdle();
        }
        ObjectNode outputs = JSON.createObjectNode();
        for (Topic topic : Fixture.OUTPUTS) {
            ArrayNode written = outputs.putArray(topic.suffix());
            stack.tail(topic.suffix(), "kept", stack.records(topic).size()).stream()
                    .skip(before.getOrDefault(topic, 0))
                    .forEach(written::add);
        }
        Files.writeString(fixture.resolve("outputs.json"), outputs + "\n");
    }

    /** As compaction would leave them, but for a request, which stays as it was before it was served. */
    private List<String> dump() throws IOException {
        Map<String, String> lines = new LinkedHashMap<>();
        for (String topic : Stream.concat(
                        Stream.of(Topic.CATALOG, Topic.COVARIATES).map(stack.kafka::name),
                        Arrays.stream(Store.values()).map(store -> store.changelog(stack.kafka)))
                .toList()) {
            for (ConsumerRecord<byte[], byte[]> record : stack.records(topic, new ByteArrayDeserializer())) {
                lines.merge(
                        topic + (topic.endsWith("covariates") ? record.offset() : Arrays.toString(record.key())),
                        JSON.writeValueAsString(new Fixture.Stored(
                                topic.substring(stack.kafka.prefix().length()), record.key(), record.value())),
                        (old, later) -> topic.contains("requests") ? old : later);
            }
        }
        return List.copyOf(lines.values());
    }

    private void send(List<String> readings) {
        readings.forEach(reading -> stack.produce(stack.kafka.name(Topic.READINGS), "k", reading.getBytes(UTF_8)));
    }

    /** Of the frame that follows the last row. */
    private static List<String> readings(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(sensor -> "{\"stream\":\"kept\",\"time\":\"%s\",\"element\":\"%d\",\"value\":%d}"
                        .formatted(time(ROWS), sensor, 150 + 10 * sensor))
                .toList();
    }

    private Path model(Task task) {
        return fixture.resolve(task.label() + ".safetensors");
    }

    /** A daily wave that rain lowers. Each sensor's error is a noisy tent map of its last one, which no Gaussian can draw, so a flow pays. */
    private static Path counts(Path file, long seed, int rows) throws IOException {
        Random random = new Random(seed);
        double[] errors = new double[SENSORS];
        return write(file, "time,0,1,2,3,4,5", rows, row -> {
            double usual = (rain(row) > 0 ? 0.6 : 1) * (200 - 100 * Math.cos(Math.PI * row / 6));
            Arrays.setAll(
                    errors,
                    i -> Math.max(-1, Math.min(1, 1 - 1.8 * Math.abs(errors[i]) + 0.1 * random.nextGaussian())));
            return Arrays.stream(errors)
                    .mapToObj(error -> Long.toString(Math.round(usual * (1 + 0.2 * error))))
                    .collect(Collectors.joining(","));
        });
    }

    private static Path weather(Path file, int rows) throws IOException {
        return write(file, "time,rain", rows, row -> Integer.toString(rain(row)));
    }

    private static int rain(int row) {
        return row / 7 % 3 == 1 ? 8 : 0;
    }

    private static Instant time(int row) {
        return START.plusSeconds(7200L * row);
    }

    private static Path write(Path file, String header, int rows, IntFunction<String> cells) throws IOException {
        return Files.write(
                file,
                Stream.concat(
                                Stream.of(header),
                                IntStream.range(0, rows).mapToObj(row -> time(row) + "," + cells.apply(row)))
                        .toList());
    }
}
