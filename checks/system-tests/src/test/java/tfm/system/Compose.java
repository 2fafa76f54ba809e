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

/** The services of the Compose file without an engine: as plain processes, with their images' files, commands and variables. */
final class Compose {
    static final Map<String, String> QUICK =
            Map.of("JAVA_TOOL_OPTIONS", TfmProcess.QUICK_START, "TFM_KERNELS", "scalar");

    /** A free port for each that the file names. */
    final Map<String, Integer> ports = new HashMap<>();

    private final Path folder;
    private final Map<String, Image> images = new HashMap<>();

    Compose(Path folder) throws IOException {
        this.folder = folder;
        for (String port : List.of("9092", "19092", "9093", "8080", "8081")) {
            ports.put(port, TfmProcess.freePort());
        }
    }

    JsonNode services(String... options) throws Exception {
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
    TfmProcess kafka(JsonNode service) throws Exception {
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

    TfmProcess healthy(JsonNode service, String port, Map<String, String> more) throws Exception {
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

    TfmProcess start(JsonNode service, Map<String, String> more, String... arguments) throws IOException {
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

    Image image(JsonNode service) throws IOException {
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
    String statusUnder(String name) {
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
