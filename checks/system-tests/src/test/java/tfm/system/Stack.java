package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import tfm.avro.Frame;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.catalog.offsets.OffsetBarrier;
import tfm.catalog.report.Tallied;
import tfm.catalog.report.TallySheet;
import tfm.cli.Run;
import tfm.core.simulation.RoadSimulator;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** A server command on ports and a folder of its own, and the commands and clients that talk to its broker. */
final class Stack implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Each partition costs a service six stores, and much of the time of its start. */
    static final int PARTITIONS = 2;

    /** The variables of processes that only meet small models. */
    static final Map<String, String> SMALL = Map.of(
            "TFM_OPTS", TfmProcess.QUICK_START,
            "TFM_STREAM_APP_OPTS", TfmProcess.QUICK_START,
            "TFM_TRAINER_OPTS", TfmProcess.QUICK_START,
            "TFM_KERNELS", "scalar",
            "TFM_PARTITIONS", Integer.toString(PARTITIONS));

    final Path folder;
    final KafkaSettings kafka;
    final int httpPort;
    final TfmProcess server;
    private final Path launcher;

    /** Added to each command that talks to the broker. */
    final List<String> options = new ArrayList<>();

    /** Given to each process. */
    final Map<String, String> variables = new HashMap<>();

    /** On brokers that run already, and with services for small models only. */
    Stack(Path folder, KafkaSettings kafka) throws IOException {
        this(folder, kafka, TfmProcess.freePort(), null);
        variables.putAll(SMALL);
    }

    /** Starts {@code up}, {@code demo} or {@code broker}, and waits until it is ready. */
    Stack(Path folder, String command, String... options) throws IOException {
        this(TfmProcess.LAUNCHER, folder, Map.of(), command, options);
    }

    Stack(Path launcher, Path folder, Map<String, String> variables, String command, String... options)
            throws IOException {
        this.launcher = launcher;
        this.folder = folder;
        this.variables.putAll(variables);
        int kafkaPort = TfmProcess.freePort();
        httpPort = TfmProcess.freePort();
        kafka = new KafkaSettings("127.0.0.1:" + kafkaPort, KafkaSettings.DEFAULT_PREFIX, Map.of());
        List<Object> line = new ArrayList<>(List.of(command, "--kafka-port", kafkaPort));
        line.addAll(command.equals("broker") ? List.of() : List.of("--http-port", httpPort));
        line.addAll(List.of(options));
        server = tfm(line.toArray()).awaitText(command.equals("broker") ? "Kafka is listening" : "Ready.");
    }

    private Stack(Path folder, KafkaSettings kafka, int httpPort, TfmProcess server) {
        launcher = TfmProcess.LAUNCHER;
        this.folder = folder;
        this.kafka = kafka;
        this.httpPort = httpPort;
        this.server = server;
    }

    /** The same services, for a test with files of its own. */
    Stack in(Path other) {
        Stack view = new Stack(other, kafka, httpPort, null);
        view.options.addAll(options);
        view.variables.putAll(variables);
        return view;
    }

    /** The variables of a process that is to use this stack. */
    Map<String, String> environment() {
        Map<String, String> all = new HashMap<>(variables);
        all.putAll(Map.of("TFM_BOOTSTRAP", kafka.bootstrap(), "TFM_PREFIX", kafka.prefix()));
        return all;
    }

    TfmProcess tfm(Object... arguments) throws IOException {
        return new TfmProcess(
                folder,
                environment(),
                Stream.concat(Stream.of(launcher), Arrays.stream(arguments)).toArray());
    }

    TfmProcess trainer(int port, Object... own) throws IOException {
        return tfm(Stream.concat(Stream.of("trainer", "--http-port", port), Arrays.stream(own))
                .toArray());
    }

    /** What a successful line of the shell prints. */
    String inCheckout(String command) throws IOException, InterruptedException {
        try (TfmProcess shell = new TfmProcess(
                folder, environment(), "/bin/sh", "-c", "cd \"$0\" && exec " + command, TfmProcess.ROOT)) {
            assertThat(shell.exitCode()).as(shell.err()).isZero();
            return shell.out();
        }
    }

    /** With few partitions, where a command in this JVM would create the default number. */
    Stack withTopics() {
        try (Cluster cluster = Cluster.connect(kafka)) {
            cluster.createTopics(new TopicSettings(PARTITIONS, null, null, Topic.MAX_RECORD_BYTES));
        }
        return this;
    }

    /** One more stream-app on this stack's HTTP port, once it is ready. */
    TfmProcess serve(Object... own) throws IOException {
        return tfm(Stream.concat(Stream.of("serve", "--http-port", httpPort), Arrays.stream(own))
                        .toArray())
                .awaitText("Reading " + kafka.name(Topic.FRAMES));
    }

    /** The one JSON value that a successful command prints. */
    JsonNode json(Object... arguments) throws IOException {
        return run(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray())
                .json();
    }

    /** In this JVM, which saves seconds. */
    Run run(Object... arguments) {
        List<Object> line = new ArrayList<>(List.of(arguments));
        if (!List.of("init", "project", "compare", "forecast", "fit", "backtest", "generate", "match")
                .contains(arguments[0])) {
            line.addAll(List.of("--bootstrap", kafka.bootstrap(), "--prefix", kafka.prefix()));
            line.addAll(options);
        }
        return Run.tfm(line.toArray());
    }

    /** The first so many records in a topic, of one stream unless that is null. */
    List<JsonNode> tail(String topic, String stream, int count) throws IOException {
        return json(Stream.concat(
                                Stream.of("tail", topic, "--from-beginning", "--count", count, "--timeout", "3m"),
                                stream == null ? Stream.empty() : Stream.of("--stream", stream))
                        .toArray())
                .valueStream()
                .toList();
    }

    /** All that is committed, in the order of each partition. */
    List<ConsumerRecord<String, byte[]>> records(Topic topic) {
        return records(kafka.name(topic), new StringDeserializer());
    }

    <K> List<ConsumerRecord<K, byte[]>> records(String topic, Deserializer<K> keys) {
        List<ConsumerRecord<K, byte[]>> records = new ArrayList<>();
        Map<String, Object> config = kafka.common();
        config.putAll(Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
        try (KafkaConsumer<K, byte[]> consumer = new KafkaConsumer<>(config, keys, new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            while (ends.keySet().stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
        }
        return records;
    }

    /** The stream-app's readiness, whatever its status. */
    String health() throws IOException, InterruptedException {
        return http("GET", "/q/health/ready", "").body();
    }

    /** To the stream-app, with headers as names and values in turn. */
    HttpResponse<String> http(String method, String path, String body, String... headers)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return HTTP.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    void produce(String topic, String key, byte[] value) {
        try (KafkaProducer<String, byte[]> producer = kafka.producer()) {
            producer.send(new ProducerRecord<>(topic, key, value));
        }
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

    /** Waits until the stream-app has committed all of its input, and served the frames that it queued. */
    void awaitIdle() {
        try (Cluster cluster = Cluster.connect(kafka)) {
            for (Topic topic : List.of(Topic.FRAMES, Topic.READINGS, Topic.ASSEMBLY, Topic.SPECTRA)) {
                OffsetBarrier drain = new OffsetBarrier(cluster).over(kafka.topicGroup(topic));
                await().atMost(TfmProcess.PATIENCE).until(drain::isDone);
            }
            await().atMost(TfmProcess.PATIENCE)
                    .until(() -> TallySheet.read(cluster).sum(Tallied.QUEUED_FRAMES, any -> true) == 0);
        }
    }

    @Override
    public void close() throws InterruptedException {
        if (server != null) {
            server.close();
        }
    }

    /** Writes a definition and defines it. Returns the change. */
    String define(String name, String settings, Object... flags) throws IOException {
        Path file = Files.writeString(folder.resolve(name + ".yaml"), "name: " + name + "\n" + settings);
        return json(Stream.concat(Stream.of("define", file), Arrays.stream(flags))
                        .toArray())
                .path("change")
                .asText();
    }

    /** Sends frames of the simulator's period, from a row on. */
    void send(String stream, String series, int firstRow, boolean backfill, float[]... frames) {
        try (KafkaProducer<String, byte[]> producer = kafka.producer()) {
            IntStream.range(0, frames.length)
                    .forEach(i -> producer.send(new ProducerRecord<>(
                            kafka.name(Topic.FRAMES),
                            series,
                            SingleObject.encode(new Frame(
                                    stream,
                                    series,
                                    RoadSimulator.START.plus(RoadSimulator.PERIOD.multipliedBy(firstRow + i)),
                                    Floats.list(frames[i]),
                                    backfill)))));
        }
    }

    /** The status of a stream's first task. */
    JsonNode task(String stream) throws IOException {
        return json("status")
                .path("streams")
                .valueStream()
                .filter(one -> one.path("name").asText().equals(stream))
                .findFirst()
                .orElseThrow()
                .at("/tasks/0");
    }
}
