package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Forecast;
import tfm.avro.Request;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.core.simulation.RoadSimulator;
import tfm.wire.codec.SingleObject;

/**
 * A quiet stream beside troublesome ones, on one thread and in one partition: {@code -Dtest=IsolationRun -Dtfm.full}. It is too long for every build,
 * and prints the manual's figures.
 */
class IsolationRun {
    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private Stack stack;
    private TfmProcess service;
    private int quietFrames;

    @BeforeEach
    void start() throws Exception {
        stack = new Stack(folder, "broker");
        stack.variables.putAll(Map.of("TFM_PARTITIONS", "1", "TFM_STREAM_THREADS", "1"));
        service = stack.serve();
        stack.define("quiet", "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {}");
        latencies(10);
    }

    @AfterEach
    void stop() throws Exception {
        service.close();
        stack.close();
    }

    @Test
    void slowForecastsAfterABackfillAreAllMade() throws Exception {
        System.out.println("Undisturbed: " + latencies(10));
        stack.define("slow", "domain: {grid: [6, 8]}\nperiod: 5m\nforecast: {horizon: 288, members: 1000}");
        RoadSimulator roads = new RoadSimulator(1);
        stack.send("slow", "a", 0, true, roads.next(20_000));
        stack.awaitIdle();
        long began = System.nanoTime();
        stack.send("slow", "a", 20_000, false, roads.next(25));
        System.out.println("Beside slow forecasts: " + latencies(14) + "; "
                + stack.json("status").path("lag"));
        stack.awaitIdle();
        System.out.printf("25 slow forecasts took %.1f s%n", (System.nanoTime() - began) / 1e9);
        assertThat(stack.records(Topic.FORECASTS))
                .filteredOn(record -> record.key().equals("slow/a"))
                .hasSize(25);
        assertThat(service.err()).doesNotContain("ERROR");
    }

    @Test
    void floodsOfSamplesLeaveRoom() throws Exception {
        stack.define(
                "kept",
                Formats.DEFINITION
                        .replaceAll("(forecast|match): .*\n", "")
                        .replace("generate: {}", "generate: {perFrame: 1000}"));
        stack.json("publish", "kept", Formats.model(Task.GENERATE));
        stack.send("kept", "a", 0, false, Formats.frames(1, 600));
        System.out.println(
                "Beside perFrame: " + latencies(6) + "; " + stack.json("status").path("lag"));
        try (KafkaProducer<String, byte[]> producer = stack.kafka.producer()) {
            IntStream.range(0, 3000)
                    .forEach(id -> producer.send(new ProducerRecord<>(
                            "tfm.requests",
                            SingleObject.encode(new Request("kept", "r" + id, 10_000, 1L, null, null, null)))));
        }
        System.out.println("Beside requests: " + latencies(6));
        assertThat(stack.json("status").at("/lag/samples").asLong()).isBetween(1L, 1_000_000L);
    }

    @Test
    void aRecordThatExpandsPastTheHeapIsRejectedAtItsOffset() throws Exception {
        service.close();
        stack.variables.put("TFM_STREAM_APP_OPTS", "-Xmx160m");
        service = stack.serve();
        Map<String, String> huge =
                Map.of("compression.type", "gzip", "max.request.size", "500000000", "buffer.memory", "500000000");
        long offset;
        service.signal("STOP");
        stack.send("quiet", "a", quietFrames++, false, Formats.frames(1, 1));
        try (KafkaProducer<String, byte[]> producer =
                new KafkaSettings(stack.kafka.bootstrap(), "tfm.", huge).producer()) {
            offset = producer.send(new ProducerRecord<>("tfm.frames", new byte[170_000_000]))
                    .get()
                    .offset();
        }
        service.signal("CONT");
        System.out.println("After a record of 170 MB: " + latencies(5));
        assertThat(stack.tail("rejected", null, 1).get(0).toString())
                .contains("too-large", "expands", "\"offset\":" + offset);
        assertThat(service.err()).contains("Offset " + offset + " of tfm.frames-0");
        assertThat(stack.records(Topic.FORECASTS)).hasSize(quietFrames);
    }

    /** In milliseconds, of frames that are sent half a second after the forecast before. */
    private LongSummaryStatistics latencies(int count) throws InterruptedException {
        LongSummaryStatistics millis = new LongSummaryStatistics();
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Consumer<String, byte[]> forecasts = cluster.reader(false, Topic.FORECASTS)) {
            for (int i = 0; i < count; i++) {
                TimeUnit.MILLISECONDS.sleep(500);
                Instant time = Formats.time(quietFrames);
                stack.send("quiet", "a", quietFrames++, false, Formats.frames(i, 1));
                long sent = System.nanoTime();
                await().atMost(TfmProcess.PATIENCE)
                        .pollInterval(Duration.ofMillis(1))
                        .pollInSameThread()
                        .until(() -> StreamSupport.stream(
                                        forecasts.poll(Duration.ofSeconds(1)).spliterator(), false)
                                .anyMatch(record -> record.key().equals("quiet/a")
                                        && SingleObject.decode(record.value(), Forecast.class)
                                                .getTime()
                                                .equals(time)));
                millis.accept((System.nanoTime() - sent) / 1_000_000);
            }
        }
        return millis;
    }
}
