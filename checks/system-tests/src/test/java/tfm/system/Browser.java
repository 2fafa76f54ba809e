package tfm.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** One tab of the system's Chromium. Each expectation waits until it holds. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final List<String> QUIET = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");

    /** What scripts threw, and what the console shows as an error. */
    final List<String> errors = new CopyOnWriteArrayList<>();

    final Page page;
    private final Playwright playwright;

    Browser(Path chromium) {
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE.toMillis());
        page = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(QUIET))
                .newPage();
        page.setDefaultTimeout(PATIENCE.toMillis());
        page.onPageError(errors::add);
        page.onConsoleMessage(
                message -> errors.addAll(message.type().equals("error") ? List.of(message.text()) : List.of()));
    }

    Locator at(String selector) {
        return page.locator(selector);
    }

    /** A panel keeps its last text while it is hidden, and that does not count. */
    void expect(String selector, String text) {
        assertThat(at(selector + ":visible")).containsText(text);
    }

    void expectHidden(String selector) {
        assertThat(at(selector)).isHidden();
    }

    void enter(String selector, String text) {
        at(selector).fill(text);
        at(selector).press("Enter");
    }

    /** By its label for assistive technology. */
    void press(String label) {
        page.getByLabel(label, new Page.GetByLabelOptions().setExact(true)).press("Enter");
    }

    @Override
    public void close() {
        playwright.close();
    }
}
