package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    Path folder;

    @Test
    void reachesAFittedModelStopsCleanlyAndCarriesOn() throws Exception {
        String model;
        try (Stack first = new Stack(folder, "tfm.", "demo")) {
            first.server.awaitText("The fitted model");
            model = first.json("models", "demo").get(0).path("id").asText();
            List<ProcessHandle> children = first.server.children();

            first.server.interrupt();

            assertThat(first.server.exitCode()).isZero();
            assertThat(children).hasSize(3).noneMatch(ProcessHandle::isAlive);
            assertThat(first.server.err())
                    .contains("Backfilling", "./tfm tail forecasts")
                    .doesNotContain("WARN", "ERROR", "\tat ");
        }
        try (Stack second = new Stack(folder, "tfm.", "demo")) {
            second.server.awaitText("The fitted model " + model);
            assertThat(second.server.err())
                    .contains("Carrying on from 2010-01-2")
                    .doesNotContain("Backfilling", "The baseline");
            List<ProcessHandle> children = second.server.children();

            second.server.kill();

            await().atMost(TfmProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(children)
                            .allMatch(child -> child.info().command().isEmpty()));
        }
    }
}
