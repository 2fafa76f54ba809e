package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All of the Compose files that can be checked without an engine. */
@Order(3)
class ComposeTest {
    @TempDir
    Path folder;

    private Compose compose;

    @BeforeEach
    void prepare() throws IOException {
        compose = new Compose(folder);
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "cli, tfm", "registry, registry", "monitoring, prometheus grafana"})
    void eachProfileAddsItsServicesWithLimitsAndOnLoopback(String profile, String added) throws Exception {
        JsonNode services = compose.services("--profile", profile);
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
        JsonNode trainer = compose.services("-f", TfmProcess.ROOT + "/docker-compose.gpu.yml")
                .path("trainer");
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

    @Test
    void theBrokerKeepsOffsetsForYearsAndGrafanaHasNoLogin() throws Exception {
        JsonNode services = compose.services("--profile", "monitoring");

        assertThat(services.at("/kafka/environment/KAFKA_OFFSETS_RETENTION_MINUTES")
                        .asLong())
                .isGreaterThan(Duration.ofDays(3650).toMinutes());
        assertThat(Stream.of("BASIC_ENABLED", "DISABLE_LOGIN")
                        .map(key -> services.at("/grafana/environment/GF_AUTH_" + key)
                                .asText()))
                .containsExactly("false", "true");
        assertThat(TfmProcess.ROOT.resolve(".gitignore")).content().contains("\n.env\n");
    }

    @Test
    void theManualsOverrideForAManagedClusterStartsNoBroker() throws Exception {
        String page = Files.readString(TfmProcess.ROOT.resolve("docs/clusters.md"));
        Path override = Files.writeString(
                folder.resolve("override.yml"),
                page.substring(page.indexOf("x-managed:")).split("```", -1)[0]);

        JsonNode services = compose.services("-f", override.toString());

        assertThat(Stream.of("stream-app", "trainer").map(services::path))
                .allMatch(service -> !service.has("depends_on")
                        && service.at("/environment/TFM_LOGIN_JARS").isTextual());
    }

    /** Given a level for the root logger, Apache's image replaces that logger by one without an appender. */
    @Test
    void theBrokerKeepsItsRootLogger() throws Exception {
        assertThat(compose.services().at("/kafka/environment").propertyStream().map(Map.Entry::getKey))
                .contains("KAFKA_LOG4J_LOGGERS")
                .doesNotContain("KAFKA_LOG4J_ROOT_LOGLEVEL");
    }

    @Test
    void commandsKeepPyTorchInTheTrainersVolume() throws Exception {
        JsonNode services = compose.services("--profile", "cli");
        for (String name : List.of("trainer", "tfm")) {
            JsonNode service = services.path(name);
            assertThat(service.path("volumes"))
                    .filteredOn(mount -> mount.path("source").asText().equals("libtorch"))
                    .extracting(mount -> mount.path("target").asText())
                    .containsExactly(compose.image(service).variables.get("DJL_CACHE_DIR"));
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

    /** {@link ComposeRun} adds Kafka, the trainer and the demo. */
    @Test
    @Tag("release")
    void theStreamAppAndACommandWorkAsPlainProcessesWithTheirImagesFilesCommandsAndVariables() throws Exception {
        JsonNode services = compose.services("--profile", "cli");
        Stack host = Shared.prefix(folder, "compose.").withTopics();
        Map<String, String> variables = new HashMap<>(Compose.QUICK);
        variables.putAll(Map.of("TFM_BOOTSTRAP", host.kafka.bootstrap(), "TFM_PREFIX", host.kafka.prefix()));
        host.define("small", "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {}");
        host.send("small", "a", 0, false, Formats.frames(1, 1));

        try (TfmProcess streamApp = compose.healthy(services.path("stream-app"), "8080", variables)) {
            JsonNode forecasts = compose.start(
                            services.path("tfm"), variables, "tail", "forecasts", "--from-beginning", "--count", "1")
                    .json()
                    .get(0);

            assertThat(forecasts.path("point")).hasSize(12);
            assertThat(Stream.of("localhost", "stream-app", "172.18.0.3", "rebound.example.com")
                            .map(compose::statusUnder))
                    .containsExactly("200", "200", "200", "403");
            assertThat(streamApp.out() + streamApp.err()).doesNotContain("WARN", "ERROR", "\tat ");
        }
        for (String name : List.of("stream-app", "trainer", "tfm")) {
            assertThat(compose.image(services.path(name)).user).doesNotMatch("root|0");
        }
        assertThat(compose.image(services.path("stream-app")).fileNames()).noneMatch(name -> name.contains("torch"));
    }
}
