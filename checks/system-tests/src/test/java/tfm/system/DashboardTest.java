package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.options.BoundingBox;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.SingleObject;

/** The page in a browser, on a {@link Site}. Row 0 is at midnight on 4 January 2010, and a day has 288. */
@Order(2)
class DashboardTest implements InstanceCases {
    @TempDir
    static Path folder;

    private static Site site;
    private static Stack stack;
    private static Browser browser;

    @BeforeAll
    static void start() throws Exception {
        browser = new Browser(Needs.chromium());
        site = new Site(folder);
        stack = site.stack;
        open("");
        browser.enter("#token", Site.TOKEN);
        browser.expect("#notice", "No stream is defined yet");
    }

    @AfterEach
    void noScriptFailed() {
        site.proxy.away = false;
        List<String> errors = List.copyOf(browser.errors);
        browser.errors.clear();
        assertThat(errors).allMatch(error -> error.startsWith("Failed to load resource"));
    }

    @AfterAll
    static void stop() throws Exception {
        if (site != null) {
            browser.close();
            site.close();
        }
    }

    @Override
    public Site site() {
        return site;
    }

    @Test
    void aLinkHoldsTheSeriesAndElementThroughReloadAndBack() throws Exception {
        stack.define("linked", Site.ROAD);
        site.send("linked", "m", 10, 12, false);
        open("#stream=linked");
        browser.expect("#element-text", "Newest: 11 km/h");
        site.send("linked", "a & b", 20, 22, false);
        browser.expect("#series", "a & b");
        browser.expect("#element-text", "Newest: 11 km/h");

        browser.at("#series").selectOption("a & b");
        browser.enter("#find", "ecole");
        browser.expect("#map-value", "Rue de l'École (b): 21 km/h");
        assertThat(browser.page.url()).endsWith("#stream=linked&series=a+%26+b&element=b");
        browser.page.reload();
        browser.expect("#map-value", "Rue de l'École (b): 21 km/h");
        browser.page.goBack();
        browser.expect("#map-value", "Pont_Neuf (a): 21 km/h");
        browser.page.goBack();
        browser.expect("#map-value", "Pont_Neuf (a): 11 km/h");

        open("#stream=linked&series=m&element=z");
        browser.expect("#lacking", "linked has no element 'z'");
        open("#stream=linked&series=x");
        browser.expect("#notice", "linked has no series 'x'");
        open("#stream=nobody");
        browser.expect("#notice", "There is no stream 'nobody'");
        browser.expectHidden("#models");
    }

    @Test
    void aBackfillUnderAnOpenPageNeitherPassesForNewNorHidesTheLag() throws Exception {
        stack.define("filled", Site.ROAD + "zone: Asia/Shanghai");
        site.send("filled", "s", 1152, 1154, false);
        open("#stream=filled");
        browser.expect("#horizon", "+15 min");
        site.send("filled", "s", 0, 1152, true);
        stack.awaitIdle();
        for (int instance = 0; instance < 2; instance++) {
            browser.page.reload();
            browser.expect("#map-title", "8 Jan 2010, 08:05 GMT+8");
            browser.expect("#map-value", "1,153 km/h");
        }
        browser.at("#step").press("ArrowRight");
        browser.expect("#map-title", "Forecast for Fri, 8 Jan 2010, 08:10");
        browser.expect("#step-value", "+5 min");

        site.send("filled", "s", 1154, 1166, true);
        browser.expect("#map-text", "08:05 GMT+8, 1 h before the newest frame");
        browser.expect("#step-value", "Newest");
        assertThat(site.proxy.answered)
                .containsAll(site.instances.stream()
                        .map(instance -> instance.httpPort + "/dashboard/filled/view")
                        .toList());
    }

    /** All sensors move together, so one that is held low pulls the others down. */
    @Test
    void aNewModelHasOnlyItsOwnScoresAndFollowsAWhatIf() throws Exception {
        stack.define("modelled", Site.ROAD + "questions: {jam: {elements: [c], steps: min, below: 45, alert: 0.8}}");
        site.send("modelled", "s", 30, 40, false);
        open("#stream=modelled&element=b");
        browser.expect("#accuracy-text", "9 recent frames of this series, the baseline was off by 1 at 5 min");
        browser.expect("#firing", "Alert: jam");
        browser.expect("#what-if-text", "needs a fitted model");
        open("#page=streams");
        browser.expect("#overview-rows tr:first-child", "The alert 'jam' is firing.");
        browser.page.goBack();

        float[][] frames = together(600);
        String model = site.publish("modelled", frames);
        browser.expect("#accuracy-text", "No forecast of model " + model + " has been scored");
        browser.expectHidden("#accuracy");
        stack.send("modelled", "s", 40, true, Arrays.copyOfRange(frames, 40, 597));
        stack.send("modelled", "s", 597, false, Arrays.copyOfRange(frames, 597, 600));
        browser.expect("#accuracy-text", "2 recent frames of this series, model " + model);
        browser.expectHidden("#firing .badge");
        browser.expect("#question-list", "0% chance below 45 km/h");

        browser.enter("#what-if-value", "-5");
        browser.expect("#what-if-text", "-5 lies below this stream's lowest value, 0.");
        browser.enter("#what-if-value", "50");
        browser.expect("#map-title", "What-if for Wed, 6 Jan 2010, 02:05");
        browser.expect("#map-value", "(b): 50 km/h");
        browser.at("#map").press("ArrowRight");
        browser.expect("#element-title", "c");
        assertThat(browser.at("#map-value").textContent())
                .matches("c: [\\d.]+ km/h, [1-3]\\d(\\.\\d)? less than without the what-if");

        BoundingBox future = browser.at("#future").boundingBox();
        browser.page.mouse().move(future.x + future.width / 3, future.y + 5);
        browser.page.mouse().down();
        browser.page.mouse().move(future.x + future.width - 5, future.y + 5);
        browser.page.mouse().up();
        browser.expect("#given", "c: 3 steps");
        browser.press("Release c: 3 steps");
        browser.press("Release Rue de l'École (b): 2 steps");
        browser.expect("#map-title", "Forecast for Wed, 6 Jan 2010, 02:10");
    }

    @Test
    void samplesBelongToTheirSeriesAndPinsWorkOnAPhone() throws Exception {
        Formats.serve(stack);
        site.send("kept", "one", 50, 52, false);
        site.send("kept", "two", 60, 62, false);
        stack.send("{'stream':'" + "long".repeat(40) + "','values':[1]}");
        open("#stream=kept&series=one");
        browser.enter("#fix-value", "-5");
        browser.expect("#generate-text", "-5 lies below");
        assertThat(browser.at("#fixed").textContent()).isEmpty();
        browser.enter("#fix-value", "15.25");
        browser.expect("#sample-0", "Generated. 0: 15.3");
        browser.page.waitForRequest(
                request -> request.url().endsWith("samples?series=two")
                        && !request.postData().contains("15.25"),
                () -> browser.at("#series").selectOption("two"));
        browser.expect("#real", "0: 61");
        assertThat(browser.at("#fixed").textContent()).isEmpty();

        browser.page.setViewportSize(360, 700);
        browser.expect("#rejection-rows", "longlong");
        browser.page.waitForFunction("document.documentElement.scrollWidth <= 360");
        String model = stack.task("kept").path("model").asText();
        site.proxy.away = true;
        browser.press("Unpin " + model);
        browser.expect("#action-text", "Unpinning failed: the service or its proxy answers 502");
        site.proxy.away = false;
        browser.press("Unpin " + model);
        browser.press("Pin " + model);
        browser.expect("#action-text", model + " serves until it is unpinned");
        assertThat(stack.task("kept").path("pinned").asText()).isEqualTo(model);
        browser.page.setViewportSize(1280, 720);
    }

    /** The test is the trainer. */
    @Test
    void aRefitRunsOnceAndEndsWithAVerdict() throws Exception {
        stack.define("refitted", Site.ROAD);
        open("#stream=refitted");
        browser.expect("#notice", "refitted has no frames yet");
        site.proxy.away = true;
        browser.at("#refit").click();
        browser.expect("#action-text", "The refit failed");
        site.proxy.away = false;
        stack.define("aardvark", Site.ROAD);
        browser.expect("#stream", "aardvark");
        browser.at("#refit").dblclick();
        browser.expect("#action-text", "Your refit is queued");
        browser.at("#refit").dispatchEvent("click");

        RefitRequest request =
                SingleObject.decode(stack.records(Topic.REFITS).get(0).value(), RefitRequest.class);
        try (Cluster cluster = Cluster.connect(stack.kafka);
                Catalog catalog = new Catalog(cluster);
                CatalogWriter writer = new CatalogWriter(cluster, catalog)) {
            writer.report(
                    request::getIncarnation,
                    new RefitOutcome(
                            request.getIncarnation(),
                            request.getId(),
                            "forecast",
                            "",
                            Instant.now(),
                            300,
                            0L,
                            RefitVerdict.rejected,
                            null,
                            "training did not improve",
                            false));
        }
        browser.expect("#verdicts", "gave no better model: training did not improve");
        browser.expect("#action-text", "Your refit has ended");
        assertThat(stack.records(Topic.REFITS)).map(record -> record.key()).containsExactly("refitted");
    }

    @Test
    void aWrongTokenIsNamedAndTheFootersLinksWorkWithTheRightOne() {
        open("#page=streams");
        browser.page.evaluate("sessionStorage.clear()");
        browser.page.reload();
        browser.enter("#token", "not-the-token-at-all");
        browser.expect("#login-text", "did not accept that token");
        browser.enter("#token", "пароль");
        browser.expect("#login-text", "only plain ASCII");
        browser.enter("#token", " “" + Site.TOKEN + "” ");
        browser.expect("#connection", "Connected");
        browser.expectHidden("#login");
        browser.at("#openapi-link[href^='#']").click();
        browser.expect("#document-body", "/api/streams/{stream}/frames");
        browser.at("#metrics-link").click();
        browser.expect("#document-body", "tfm_queued_samples");
    }

    @Test
    void thePageFollowsItsStreamThroughARedefinitionAndSaysWhenItIsGone() throws Exception {
        String settings =
                "period: 5m\nforecast: {horizon: 2}\ncovariates: [rain]\nquestions: {total: {combine: sum}}\n";
        stack.define("changed", "domain: {grid: [1, 2], ids: [a, b]}\n" + settings);
        stack.produce(
                "site.covariates",
                "changed",
                "{\"stream\": \"changed\", \"time\": \"2010-01-04T00:10\", \"values\": {\"rain\": 4.5}}"
                        .getBytes(UTF_8));
        stack.send("changed", "s", 0, false, new float[] {1, 2});
        open("#stream=changed&element=b");
        browser.expect("#map-value", "b: 2");
        browser.expect("#covariate-text", "Newest: unknown. In 10 min: 4.5.");
        browser.expect("#question-list", "After 10 min: ");

        stack.define("changed", "domain: {grid: [1, 3], ids: [b, c, a]}\nunit: mph\n" + settings);
        browser.expect("#map-value", "b: 2 mph");
        browser.expect("#questions-text", "answered with the next forecast");
        browser.at("#map").press("ArrowRight");
        browser.expect("#map-value", "c: no reading");

        stack.json("delete", "changed");
        browser.expect("#notice", "There is no stream 'changed'");
        browser.expectHidden("#network");
        stack.define("changed", "domain: {grid: [1, 2], ids: [c, d]}\n" + settings);
        browser.expect("#notice", "changed has no frames yet");
    }

    private static void open(String place) {
        browser.page.navigate(site.proxy.url() + place);
    }

    private static float[][] together(int count) {
        Random random = new Random(1);
        return IntStream.range(0, count)
                .mapToObj(row -> {
                    double shared = 80 + 8 * random.nextGaussian();
                    return Tensor.floats(Formats.SENSORS, sensor -> shared + random.nextGaussian());
                })
                .toArray(float[][]::new);
    }
}
