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
            first.server.awaitText("as a weekend: slowest").awaitText("a generated frame: slowest");
            await().atMost(TfmProcess.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(first.server.err()).containsPattern("The fitted model \\w+ is forecasting"));
            model = first.json("status").at("/streams/0/tasks/0/model").asText();
            assertThat(first.server.err()).contains("The fitted model " + model + " is forecasting");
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
