package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run of the archive's demo, seen in a browser and in the terminal, and then the checkout's {@code up} on the same data. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Order(1)
class DemoTest {
    private static final String MARKUP = "<script>alert(1)</script><img src=x>";

    private static final boolean FULL = System.getProperty("tfm.full") != null;

    @TempDir
    static Path folder;

    private static Stack first;
    private static String pinned;

    @BeforeAll
    static void reachFittedModels() throws Exception {
        first = new Stack(unpackedLauncher(), folder, FULL ? Map.of() : Stack.SMALL, "demo");
        if (!FULL) {
            shortenFits();
        }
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
        try (Browser browser = new Browser(Needs.chromium())) {
            browser.page.navigate("http://127.0.0.1:" + first.httpPort);
            browser.expect("#description", "Simulated speeds");
            browser.expect("#freshness", "years in the past");
            browser.expect("#element-title", "ring-1");
            browser.enter("#find", "ring-7");
            browser.at("#map").press("ArrowRight");
            browser.expect("#element-title", "ring-8");
            browser.expect("#element-text", "km/h, and 90% sure between");
            browser.expect("#question-list", "chance below 40 km/h");
            browser.enter("#fix-value", "15");
            browser.expect("#sample-1", "Generated. ring-8: 15 km/h");
            browser.at("#stream").selectOption("demo-weekday");
            browser.expect("#target", "Carried to demo-weekend");

            first.define("odd", "domain: {grid: [1, 2], ids: ['" + MARKUP + "', b]}");
            browser.at("#stream").selectOption("odd");
            browser.expect("#notice", "odd has no frames yet");
            first.send("{'stream':'odd','values':[1,2]}", "{'stream':'odd','values':{'x':1}}");
            browser.expect("#element-title", MARKUP);
            browser.expect("#rejection-rows", MARKUP);
            assertThat(browser.at("main script, main img").count()).isZero();
            assertThat(browser.errors).isEmpty();

            first.server.children().stream()
                    .filter(child -> child.info().commandLine().orElseThrow().contains("/stream-app/"))
                    .forEach(ProcessHandle::destroyForcibly);
            browser.expect("#connection", "Reconnecting. What you see may be old.");
            first.send("{'stream':'odd','values':[77,2]}");
            browser.expect("#element-text", "Newest: 77");
            browser.expect("#connection", "Connected");
            assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
        }
    }

    @Test
    @Order(2)
    void aSecondStackCannotTakeTheDataFolder() throws Exception {
        TfmProcess second =
                first.tfm("up", "--kafka-port", TfmProcess.freePort(), "--http-port", TfmProcess.freePort());

        assertThat(second.exitCode()).isEqualTo(1);
        assertThat(second.err()).hasLineCount(1).contains("another process is using the data folder");
    }

    @Test
    @Order(3)
    void itStopsCleanly() throws Exception {
        pinned = first.json("pin", "demo", first.task("demo").path("model").asText())
                .path("model")
                .asText();
        List<ProcessHandle> running = first.server.children();
        first.server.interrupt();
        assertThat(first.server.exitCode()).isZero();
        assertThat(running).hasSize(3).noneMatch(ProcessHandle::isAlive);
        assertThat(first.server.err()).doesNotContain("WARN", "ERROR", "\tat ");
    }

    @Test
    @Tag("release")
    @Order(4)
    void aSecondStartCarriesOnAndEndsWithItsLauncher() throws Exception {
        try (Stack second = new Stack(
                        TfmProcess.LAUNCHER, folder, Map.of("TFM_TRAINER_OPTS", TfmProcess.QUICK_START), "up");
                TfmProcess feed = second.tfm("simulate").awaitText("The fitted model " + pinned)) {
            assertThat(second.server.err()).contains("Serving on vector kernels");
            assertThat(feed.err()).contains("Carrying on from 2010-01-2").doesNotContain("Backfilling", "The baseline");
            List<ProcessHandle> children = second.server.children();

            second.server.kill();

            await().atMost(TfmProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(children)
                            .allMatch(child -> child.info().command().isEmpty()));
        }
    }

    /** As a user would edit the demo's files. The whole budgets would take a core for over a minute. */
    private static void shortenFits() throws IOException {
        first.server.awaitText("Backfilling");
        for (String name : List.of("stream.yaml", "weekday.yaml")) {
            Path file = folder.resolve("tfm-data/demo").resolve(name);
            String text = Files.readString(file).replace("window: 28d", "window: 3d");
            first.json(
                    "define",
                    Files.writeString(file, text + "flow: {training: {width: 8, batch: 8, iterations: 10}}\n"));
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
