package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Frame;
import tfm.catalog.client.Topic;
import tfm.wire.codec.SingleObject;

/** What ordinary producers and clients do to a service with its default settings. */
class DefaultsTest {
    private static final String DEFINITION =
            "domain: {grid: [1, 2]}\nperiod: 5m\nmin: 0\nforecast: {horizon: 1}\nrefit: {minFrames: 100000}";

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = Shared.services().stack().in(folder);
    }

    @Test
    void framesWithoutAKeyEachGetTheirForecastInOrder() throws Exception {
        stack.define("keyless", DEFINITION);
        String topic = stack.kafka.name(Topic.FRAMES);

        try (KafkaProducer<String, byte[]> producer = stack.kafka.producer()) {
            int partitions = producer.partitionsFor(topic).size();
            for (int row = 0; row < 100; row++) {
                producer.send(new ProducerRecord<>(
                                topic,
                                row % partitions,
                                null,
                                SingleObject.encode(
                                        new Frame("keyless", null, Formats.time(row), List.of(1f, 2f), null))))
                        .get();
            }
        }

        assertThat(stack.tail("forecasts", "keyless", 100))
                .map(one -> Instant.parse(one.path("time").asText()))
                .isEqualTo(IntStream.range(0, 100).mapToObj(Formats::time).toList());
    }

    @Test
    void aSecondReplayWithoutTimesIsRefusedAndStatusCountsWhatTheFirstLost() throws Exception {
        stack.define("replayed", DEFINITION);
        Path rows = Files.writeString(folder.resolve("rows.csv"), "1,2\n-3,4\n5,6\n7,8\n");

        stack.json("replay", "replayed", rows, "--rows", "0:2");
        stack.run("replay", "replayed", rows, "--rows", "2:4").assertRefused("replace those that were sent", "--start");

        await().atMost(TfmProcess.PATIENCE)
                .untilAsserted(() -> assertThat(stack.run("status").out())
                        .contains("replayed: 0 readings came late, 0 were replaced, and 1 lay outside min and max"));
        assertThat(stack.http("GET", "/q/metrics", "").body())
                .contains("tfm_readings_out_of_bounds_total{stream=\"replayed\"} 1");
    }

    @Test
    void stalledUploadsBlockNoOtherRequest() throws Exception {
        stack.define("stalled", DEFINITION);
        List<Socket> uploads = new ArrayList<>();
        try {
            while (uploads.size() < 300) {
                uploads.add(request(
                        "POST /api/streams/stalled/frames HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"));
            }

            assertThat(stack.http("POST", "/api/streams/stalled/frames", "{\"values\": [1, 2]}")
                            .statusCode())
                    .isEqualTo(202);
            assertThat(stack.http("GET", "/q/metrics", "").statusCode()).isEqualTo(200);
            assertThat(stack.http("GET", "/q/health/ready", "").body()).contains("topology");
        } finally {
            for (Socket upload : uploads) {
                upload.close();
            }
        }
    }

    @Test
    void anUnknownQueryParameterIsRefused() throws Exception {
        assertThat(stack.http("GET", "/api/streams/any/forecast?time=2024-01-01", "")
                        .body())
                .contains("400", "'time' is no parameter of this route, which takes series");
    }

    @Test
    void aProxyIsToldNotToHoldEventsBack() throws Exception {
        try (Socket events = request("GET /dashboard/events HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
            assertThat(new BufferedReader(new InputStreamReader(events.getInputStream(), UTF_8))
                            .lines()
                            .takeWhile(line -> !line.isEmpty()))
                    .contains("X-Accel-Buffering: no");
        }
    }

    private static Socket request(String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), stack.httpPort);
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }
}
