package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.client.KafkaSettings;

/** The whole Compose file at work, but for the engine. */
class ComposeRun {
    @TempDir
    Path folder;

    @Test
    void theServicesWorkAsPlainProcessesWithTheirImagesFilesCommandsAndVariables() throws Exception {
        Compose compose = new Compose(folder);
        JsonNode services = compose.services("--profile", "cli");
        try (TfmProcess kafka = compose.kafka(services.path("kafka"));
                TfmProcess streamApp = compose.healthy(services.path("stream-app"), "8080", Compose.QUICK);
                TfmProcess trainer = compose.healthy(services.path("trainer"), "8081", Map.of());
                TfmProcess demo =
                        compose.start(services.path("demo"), Compose.QUICK).awaitText("Try these")) {
            JsonNode outcome = compose.start(
                            services.path("tfm"),
                            Compose.QUICK,
                            "refit",
                            "demo-weekday",
                            "--wait",
                            "--budget",
                            "1s",
                            "--json")
                    .json()
                    .get(0);
            assertThat(outcome.path("verdict").asText()).isIn("accepted", "rejected");

            Stack host =
                    new Stack(folder, new KafkaSettings("127.0.0.1:" + compose.ports.get("9092"), "tfm.", Map.of()));
            assertThat(host.tail("forecasts", "demo", 1).get(0).path("point")).hasSize(12);
            assertThat(demo.err()).contains("  docker compose run --rm tfm status  ");
            assertThat(streamApp.out() + streamApp.err() + trainer.out() + trainer.err() + demo.err())
                    .doesNotContain("WARN", "ERROR", "\tat ");
        }
    }
}
