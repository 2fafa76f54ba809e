package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Topic;

/** A server command on ports and a folder of its own, and the commands and clients that talk to its broker. */
final class Stack implements AutoCloseable {
    final Path folder;
    final KafkaSettings kafka;
    final int httpPort;
    final TfmProcess server;

    /** Starts {@code up}, {@code demo} or {@code broker}, and waits until it is ready. */
    Stack(Path folder, String prefix, String command, String... options) throws IOException {
        this.folder = folder;
        int kafkaPort = TfmProcess.freePort();
        httpPort = TfmProcess.freePort();
        kafka = new KafkaSettings("127.0.0.1:" + kafkaPort, prefix, Map.of());
        List<Object> line = new ArrayList<>(List.of(command, "--kafka-port", kafkaPort));
        line.addAll(command.equals("broker") ? List.of() : List.of("--http-port", httpPort));
        line.addAll(List.of(options));
        server = tfm(line.toArray()).awaitText(command.equals("broker") ? "Kafka is listening" : "Ready.");
    }

    TfmProcess tfm(Object... arguments) throws IOException {
        return new TfmProcess(
                folder,
                Map.of("TFM_BOOTSTRAP", kafka.bootstrap(), "TFM_PREFIX", kafka.prefix()),
                Stream.concat(Stream.of(TfmProcess.LAUNCHER), Arrays.stream(arguments))
                        .toArray());
    }

    /** The one JSON value that a successful command prints. */
    JsonNode json(Object... arguments) throws IOException, InterruptedException {
        List<JsonNode> values = tfm(Stream.concat(Arrays.stream(arguments), Stream.of("--json"))
                        .toArray())
                .json();
        assertThat(values).hasSize(1);
        return values.get(0);
    }

    /** The first so many records of a stream in a topic. */
    List<JsonNode> tail(String topic, String stream, int count) throws IOException, InterruptedException {
        return tfm("tail", topic, "--stream", stream, "--from-beginning", "--count", count, "--timeout", "3m")
                .json();
    }

    /** JSON in single quotes, in order. */
    void send(String... frames) {
        try (KafkaProducer<String, byte[]> producer = kafka.producer()) {
            Arrays.stream(frames)
                    .forEach(frame -> producer.send(new ProducerRecord<>(
                            kafka.name(Topic.FRAMES),
                            "key",
                            frame.replace('\'', '"').getBytes(UTF_8))));
        }
    }

    /** Waits until the stream-app has committed all of its input. */
    void awaitIdle() {
        try (Cluster cluster = Cluster.connect(kafka)) {
            for (Topic topic : List.of(Topic.FRAMES, Topic.READINGS, Topic.ASSEMBLY, Topic.SPECTRA)) {
                await().atMost(TfmProcess.PATIENCE)
                        .untilAsserted(
                                () -> assertThat(cluster.lag(kafka.hop(topic))).isZero());
            }
        }
    }

    @Override
    public void close() throws InterruptedException {
        server.close();
    }
}
