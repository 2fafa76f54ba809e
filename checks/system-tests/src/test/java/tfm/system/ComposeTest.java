package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.server.config.AbstractKafkaConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.catalog.client.KafkaSettings;

/** All of the Compose files that can be checked without an engine. */
class ComposeTest {
    private static final Map<String, String> QUICK =
            Map.of("JAVA_TOOL_OPTIONS", TfmProcess.QUICK_START, "TFM_KERNELS", "scalar", "TFM_PARTITIONS", "1");

    @TempDir
    Path folder;

    private final Map<String, Image> images = new HashMap<>();

    /** A free port for each that the file names. */
    private final Map<String, Integer> ports = new HashMap<>();

    @ParameterizedTest
    @CsvSource({"'', ''", "cli, tfm", "registry, registry", "monitoring, prometheus grafana"})
    void eachProfileAddsItsServicesWithLimitsAndOnLoopback(String profile, String added) throws Exception {
        JsonNode services = services("--profile", profile);
        assertThat(services.propertyStream().map(Map.Entry::getKey))
                .containsExactlyInAnyOrder(("kafka stream-app trainer demo " + added).split(" "));
        assertThat(services.findValuesAsText("host_ip"))
                .hasSameSizeAs(services.findValues("published"))
                .containsOnly("127.0.0.1");
        assertThat(services.findValuesAsText("image")).allMatch(image -> image.matches(".+:v?\\d+\\.\\d+\\.\\d+"));
        assertThat(services).allMatch(service -> service.has("mem_limit"));
        assertThat(services.findParents("source"))
                .filteredOn(mount -> mount.path("type").asText().equals("bind"))
                .allMatch(mount -> Files.exists(Path.of(mount.path("source").asText())));
    }

    @Test
    void theGpuOverrideBuildsWithTheMavenProfileAndReservesADevice() throws Exception {
        JsonNode trainer =
                services("-f", TfmProcess.ROOT + "/docker-compose.gpu.yml").path("trainer");
        assertThat(trainer.at("/deploy/resources/reservations/devices/0/capabilities/0")
                        .asText())
                .isEqualTo("gpu");
        assertThat(trainer.at("/environment/TFM_BOOTSTRAP").asText()).isEqualTo("kafka:19092");
        assertThat(TfmProcess.ROOT.resolve("Dockerfile"))
                .content()
                .contains(" AS " + trainer.at("/build/args/TRAINING_BASE").asText() + "\n");
        assertThat(TfmProcess.ROOT.resolve("cli/pom.xml"))
                .content()
                .contains("<id>"
                        + trainer.at("/build/args/MAVEN_OPTIONS").asText().substring(2) + "</id>");
    }

    /** Given a level for the root logger, Apache's image replaces that logger by one without an appender. */
    @Test
    void theBrokerKeepsItsRootLogger() throws Exception {
        assertThat(services().at("/kafka/environment").propertyStream().map(Map.Entry::getKey))
                .contains("KAFKA_LOG4J_LOGGERS")
                .doesNotContain("KAFKA_LOG4J_ROOT_LOGLEVEL");
    }

    @Test
    void commandsKeepPyTorchInTheTrainersVolume() throws Exception {
        JsonNode services = services("--profile", "cli");
        for (String name : List.of("trainer", "tfm")) {
            JsonNode service = services.path(name);
            assertThat(service.path("volumes"))
                    .filteredOn(mount -> mount.path("source").asText().equals("libtorch"))
                    .extracting(mount -> mount.path("target").asText())
                    .containsExactly(image(service).variables.get("DJL_CACHE_DIR"));
        }
    }

    /** Java 25 has the fix for JDK-8347811, without which a JVM can miss its memory limit. */
    @Test
    void theBasesNameTheirRegistryAndOneJavaThatSeesMemoryLimits() throws IOException {
        List<String> bases = Files.readAllLines(TfmProcess.ROOT.resolve("Dockerfile")).stream()
                .filter(line -> line.matches("FROM [^$ ]+:.*"))
                .map(line -> line.split(" ", -1)[1])
                .toList();

        assertThat(bases).hasSize(3).allMatch(base -> base.startsWith("docker.io/"));
        assertThat(bases.stream()
                        .filter(base -> base.contains("temurin"))
                        .map(base -> Runtime.Version.parse(base.replaceAll(".*:|_.*", "")))
                        .distinct())
                .singleElement()
                .matches(java -> java.feature() >= 25);
    }

    @Test
    void theServicesWorkAsPlainProcessesWithTheirImagesFilesCommandsAndVariables() throws Exception {
        JsonNode services = services("--profile", "cli");
        for (String port : List.of("9092", "19092", "9093", "8080", "8081")) {
            ports.put(port, TfmProcess.freePort());
        }
        try (TfmProcess kafka = kafka(services.path("kafka"));
                TfmProcess streamApp = healthy(services.path("stream-app"), "8080", QUICK);
                TfmProcess demo = start(services.path("demo"), QUICK).awaitText("Try these")) {
            Stack host = new Stack(folder, new KafkaSettings("127.0.0.1:" + ports.get("9092"), "tfm.", Map.of()));
            demo.crash();
            for (String name : List.of("demo", "demo-weekday", "demo-weekend")) {
                host.json("delete", name);
            }
            host.define(
                    "small",
                    "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {}\nflow: {training: {width: 8, iterations: 2}}");
            host.send("small", "a", 0, false, Formats.frames(1, 100));

            try (TfmProcess trainer = healthy(services.path("trainer"), "8081", QUICK)) {
                JsonNode outcome = start(services.path("tfm"), QUICK, "refit", "small", "--wait", "--json")
                        .json()
                        .get(0);
                assertThat(outcome.path("verdict").asText()).isIn("accepted", "rejected");
                assertThat(trainer.out() + trainer.err()).doesNotContain("WARN", "ERROR", "\tat ");
            }
            assertThat(host.tail("forecasts", "small", 1).get(0).path("point")).hasSize(12);
            assertThat(Stream.of("localhost", "stream-app", "172.18.0.3", "rebound.example.com")
                            .map(this::statusUnder))
                    .containsExactly("200", "200", "200", "403");
            assertThat(demo.err()).contains("  docker compose run --rm tfm status  ");
            assertThat(streamApp.out() + streamApp.err() + demo.err()).doesNotContain("WARN", "ERROR", "\tat ");
        }
        assertThat(images.values()).hasSize(3).noneMatch(image -> image.user.matches("root|0"));
        assertThat(images.get("stream-app").fileNames()).noneMatch(name -> name.contains("torch"));
    }

    private JsonNode services(String... options) throws Exception {
        Object[] command = Stream.of(
                        Needs.compose(),
                        List.of("--env-file", "/dev/null", "-f", TfmProcess.ROOT.resolve("docker-compose.yml")),
                        List.of(options),
                        List.of("config", "--format", "json"))
                .flatMap(List::stream)
                .toArray();
        return new TfmProcess(folder, Map.of(), command).json().get(0).path("services");
    }

    /** The image makes a setting of each variable, formats the folder, and starts Kafka. */
    private TfmProcess kafka(JsonNode service) throws Exception {
        Map<String, String> settings = new HashMap<>();
        variables(service)
                .forEach((name, value) -> settings.put(
                        name.toLowerCase(Locale.ROOT).replace('_', '.').replaceFirst("^kafka\\.", ""), value));
        String cluster = settings.get("cluster.id");
        List.of("cluster.id", "heap.opts", "log4j.loggers").forEach(settings::remove);
        assertThat(settings.keySet()).allMatch(AbstractKafkaConfig.CONFIG_DEF.names()::contains);
        settings.put("log.dirs", folder + settings.get("log.dirs"));
        Path file = Files.write(
                folder.resolve("server.properties"),
                settings.entrySet().stream().map(Object::toString).toList());

        assertThat(Brokers.java(folder, "kafka.tools.StorageTool", "format", "-t", cluster, "-c", file)
                        .exitCode())
                .isZero();
        TfmProcess kafka = Brokers.java(folder, "kafka.Kafka", file);
        awaitHealth(service, this::local, kafka);
        return kafka;
    }

    private TfmProcess healthy(JsonNode service, String port, Map<String, String> more) throws Exception {
        Map<String, String> variables = new HashMap<>(more);
        variables.put("TFM_HTTP_PORT", local(port));
        TfmProcess process = start(service, variables);
        Image image = image(service);
        awaitHealth(service, word -> image.moved(local(word)), process);
        return process;
    }

    private void awaitHealth(JsonNode service, UnaryOperator<String> moved, TfmProcess process) {
        Object[] check = service.at("/healthcheck/test")
                .valueStream()
                .skip(1)
                .map(JsonNode::asText)
                .map(moved)
                .toArray();
        await().atMost(TfmProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .failFast(() -> assertThat(process.isAlive())
                        .as(process.out() + process.err())
                        .isTrue())
                .until(() -> new TfmProcess(folder, Map.of(), check).exitCode() == 0);
    }

    private TfmProcess start(JsonNode service, Map<String, String> more, String... arguments) throws IOException {
        Image image = image(service);
        Map<String, String> variables = new HashMap<>(image.variables);
        variables.putAll(variables(service));
        variables.replaceAll((name, value) -> image.moved(value));
        variables.putAll(more);
        return new TfmProcess(
                image.workingFolder(service.path("working_dir")),
                variables,
                Stream.of(
                                image.entrypoint.stream(),
                                service.path("command").valueStream().map(JsonNode::asText),
                                Arrays.stream(arguments))
                        .flatMap(words -> words)
                        .map(word -> word.equals("java") ? TfmProcess.JAVA : image.moved(word))
                        .toArray());
    }

    private Image image(JsonNode service) throws IOException {
        String stage = service.at("/build/target").asText();
        if (!images.containsKey(stage)) {
            images.put(stage, new Image(folder.resolve(stage), stage));
        }
        return images.get(stage);
    }

    private Map<String, String> variables(JsonNode service) {
        return service.path("environment")
                .propertyStream()
                .filter(variable -> !variable.getValue().isNull())
                .collect(Collectors.toMap(
                        Map.Entry::getKey, variable -> local(variable.getValue().asText())));
    }

    /** With every address on loopback, and every port a free one. */
    private String local(String text) {
        return Pattern.compile("\\b(" + String.join("|", ports.keySet()) + ")\\b")
                .matcher(text.replaceAll("\\bkafka:|localhost:", "127.0.0.1:")
                        .replace("://:", "://127.0.0.1:")
                        .replace("0.0.0.0", "127.0.0.1"))
                .replaceAll(port -> ports.get(port.group()).toString());
    }

    /** Of a request to the stream-app that calls it by this name. */
    private String statusUnder(String name) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), ports.get("8080"))) {
            socket.getOutputStream()
                    .write(("GET /api/streams HTTP/1.1\r\nHost: " + name + "\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8).split(" ")[1];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
