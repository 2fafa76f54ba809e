package tfm.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** The page in the system's Chromium, and what a visitor does with the demo there. */
final class Dashboard implements AutoCloseable {
    private static final List<String> QUIET = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");

    final List<String> errors = new CopyOnWriteArrayList<>();
    final Page page;
    private final Playwright playwright;

    Dashboard(Stack stack, Path chromium) {
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        PlaywrightAssertions.setDefaultAssertionTimeout(TfmProcess.PATIENCE.toMillis());
        page = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(QUIET))
                .newPage();
        page.onPageError(errors::add);
        page.onConsoleMessage(
                message -> errors.addAll(message.type().equals("error") ? List.of(message.text()) : List.of()));
        page.navigate("http://127.0.0.1:" + stack.httpPort);
    }

    void pickASensorAndLookAhead() {
        assertThat(page.locator("#stream")).hasValue("demo");
        assertThat(page.locator("#element-title")).hasText("ring-1");
        page.locator("#map").click(new Locator.ClickOptions().setPosition(1, 1));
        assertThat(page.locator("#element-title")).not().hasText("ring-1");
        find("ring-7");
        page.locator("#map").press("ArrowRight");
        assertThat(page.locator("#element-title")).hasText("ring-8");
        assertThat(page.locator("#element-text"))
                .containsText(Pattern.compile("In 1 h: [\\d.]+ km/h, and 90% sure between"));
        page.locator("#step").fill("6");
        assertThat(page.locator("#map-title")).containsText("In 30 min");
    }

    void askWhatIf() {
        page.locator("#fix-value").fill("15");
        String samples = page.waitForResponse(
                        response -> response.url().contains("/samples")
                                && response.request().postData().contains("15"),
                        () -> page.locator("#fix-value").press("Enter"))
                .text();
        org.assertj.core.api.Assertions.assertThat(samples).containsPattern("\"values\":\\[([^,]+,){7}15.0,");
        assertThat(page.locator("#fixed")).containsText("ring-8 = 15 km/h");
    }

    void pin(String model) {
        page.getByLabel("Pin " + model, new Page.GetByLabelOptions().setExact(true))
                .click();
        assertThat(page.locator("#model-rows")).containsText("serving, pinned");
    }

    void seeAMatch() {
        page.locator("#stream").selectOption("demo-weekday");
        assertThat(page.locator("#match-caption")).hasText("Carried to demo-weekend");
    }

    /** The stream has this id, and a rejection that quotes it. */
    void seeAsText(String stream, String id) {
        page.locator("#stream").selectOption(stream);
        assertThat(page.locator("#element-title")).hasText(id);
        assertThat(page.locator("#rejection-rows")).containsText(id);
        assertThat(page.locator("main script, main img")).hasCount(0);
    }

    void expect(String selector, String text) {
        assertThat(page.locator(selector)).containsText(text);
    }

    @Override
    public void close() {
        playwright.close();
    }

    private void find(String id) {
        page.locator("#find").fill(id);
        page.locator("#find").press("Enter");
        assertThat(page.locator("#element-title")).hasText(id);
    }
}
