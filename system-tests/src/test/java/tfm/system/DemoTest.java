package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run of the demo, seen in a browser and in the terminal, and then a second on the same data. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DemoTest {
    private static final String MARKUP = "<script>alert(1)</script><img src=x>";

    @TempDir
    static Path folder;

    private static Stack first;

    @BeforeAll
    static void reachFittedModels() throws Exception {
        first = new Stack(folder, "tfm.", "demo");
        first.server.awaitText("as a weekend: slowest").awaitText("a generated frame: slowest");
        await().atMost(TfmProcess.PATIENCE)
                .untilAsserted(
                        () -> assertThat(first.server.err()).containsPattern("The fitted model \\w+ is forecasting"));

        assertThat(first.server.err())
                .contains("Backfilling", "./tfm tail forecasts")
                .doesNotContain("WARN", "ERROR", "\tat ");
    }

    @AfterAll
    static void stop() throws Exception {
        first.close();
    }

    @Test
    @Order(1)
    void thePageWorksWithoutAnErrorAndOutlivesItsService() throws Exception {
        assumeTrue(Needs.chromium().isPresent(), "Chromium is not installed");
        try (Dashboard dashboard = new Dashboard(first, Needs.chromium().get())) {
            dashboard.pickASensorAndLookAhead();
            dashboard.askWhatIf();
            String model = first.task("demo").path("model").asText();
            dashboard.pin(model);
            assertThat(first.task("demo").path("pinned").asText()).isEqualTo(model);
            dashboard.seeAMatch();

            first.define("odd", "domain: {grid: [1, 2], ids: ['" + MARKUP + "', b]}");
            dashboard.page.locator("#stream").selectOption("odd");
            dashboard.expect("#empty", "odd has no frames yet");
            first.send("{'stream':'odd','values':[1,2]}", "{'stream':'odd','values':{'x':1}}");
            dashboard.seeAsText("odd", MARKUP);
            assertThat(dashboard.errors).isEmpty();

            first.server.children().stream()
                    .filter(child -> child.info().commandLine().orElseThrow().contains("/stream-app/"))
                    .forEach(ProcessHandle::destroyForcibly);
            dashboard.expect("#connection", "Reconnecting");
            first.send("{'stream':'odd','values':[77,2]}");
            dashboard.expect("#element-text", "77 now");
            dashboard.expect("#connection", "Live");
            assertThat(dashboard.errors).allMatch(error -> error.startsWith("Failed to load resource"));
        }
    }

    @Test
    @Order(2)
    void itStopsCleanlyAndCarriesOn() throws Exception {
        String model = first.json(
                        "pin", "demo", first.task("demo").path("model").asText())
                .path("model")
                .asText();
        List<ProcessHandle> running = first.server.children();
        first.server.interrupt();
        assertThat(first.server.exitCode()).isZero();
        assertThat(running).hasSize(3).noneMatch(ProcessHandle::isAlive);
        assertThat(first.server.err()).doesNotContain("WARN", "ERROR", "\tat ");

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
