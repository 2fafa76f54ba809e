package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run of the archive's demo, seen in a browser and in the terminal, and then the checkout's on the same data. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DemoTest {
    private static final String MARKUP = "<script>alert(1)</script><img src=x>";

    @TempDir
    static Path folder;

    private static Stack first;

    @BeforeAll
    static void reachFittedModels() throws Exception {
        first = new Stack(unpackedLauncher(), folder, "tfm.", "demo");
        first.server
                .awaitText("as a weekend: slowest")
                .awaitText("a generated frame: slowest")
                .awaitText("The alert 'jam' fires");
        await().atMost(TfmProcess.PATIENCE)
                .untilAsserted(
                        () -> assertThat(first.server.err()).containsPattern("The fitted model \\w+ is forecasting"));

        assertThat(first.server.err())
                .contains("Backfilling", "bin/tfm tail forecasts")
                .doesNotContain("WARN", "ERROR", "\tat ");
    }

    @AfterAll
    static void stop() throws Exception {
        first.close();
    }

    @Test
    @Order(1)
    void thePageWorksWithoutAnErrorAndOutlivesItsService() throws Exception {

        try (Dashboard dashboard = new Dashboard(first, Needs.chromium())) {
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

    private static Path unpackedLauncher() throws Exception {
        Path place = Files.createDirectory(folder.resolve("with a space"));
        String name = "tfm-" + System.getProperty("tfm.version");
        assertThat(new TfmProcess(
                                place,
                                Map.of(),
                                "tar",
                                "xzf",
                                TfmProcess.ROOT.resolve("cli/target/" + name + ".tar.gz"))
                        .exitCode())
                .isZero();
        for (String platform : List.of("linux-x86_64", "linux-aarch64", "osx-aarch64")) {
            assertThat(place.resolve(name + "/cli/lib"))
                    .isDirectoryContaining("glob:**/pytorch-native-cpu-*-" + platform + ".jar");
        }
        return place.resolve(name + "/bin/tfm");
    }
}
