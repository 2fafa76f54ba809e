package tfm.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.Progress;

/** A bar on a terminal, and a line now and then in a log. Work that ends quickly shows nothing. */
public final class ProgressDisplay implements Progress, AutoCloseable {
    /** The launcher sets this to the width of standard error if that is a terminal, which Java cannot tell. */
    private static final int COLUMNS = Integer.getInteger("tfm.columns", 0);

    private static final Duration BEFORE_BAR = Duration.ofMillis(500);
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(5);
    private static final int TICKS = 100;

    private final PrintWriter err;
    private final String task;
    private final long began = System.nanoTime();
    private long lines;
    private @Nullable ProgressBar bar;

    ProgressDisplay(PrintWriter err, String task) {
        this.err = err;
        this.task = task;
    }

    @Override
    public void report(double fraction, String activity) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - began);
        long ticks = Math.round(TICKS * Math.min(1, fraction));
        if (COLUMNS > 0 && elapsed.compareTo(BEFORE_BAR) > 0) {
            bar().stepTo(ticks).setExtraMessage(activity);
        } else if (COLUMNS == 0 && elapsed.dividedBy(BETWEEN_LINES) > lines) {
            lines = elapsed.dividedBy(BETWEEN_LINES);
            err.println(task + ": " + ticks + "%, " + activity);
        }
    }

    /** Runs work that may not tell how far it is. Until it does, the display follows a guess at its length. */
    public <T> T during(Duration guess, String activity, Function<Progress, T> work) {
        AtomicReference<Runnable> latest = new AtomicReference<>(() ->
                report(0.99 * Math.tanh((System.nanoTime() - began) / (1.0 + guess.toNanos())), activity));
        CompletableFuture<T> result = CompletableFuture.supplyAsync(
                () -> work.apply((fraction, doing) -> latest.set(() -> report(fraction, doing))));
        while (result.handle((value, failure) -> false)
                .completeOnTimeout(true, 200, TimeUnit.MILLISECONDS)
                .join()) {
            Objects.requireNonNull(latest.get()).run();
        }
        return Prefetcher.result(result);
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            err.print("\r" + " ".repeat(COLUMNS - 1) + "\r");
            err.flush();
        }
    }

    private ProgressBar bar() {
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(TICKS)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .hideEta()
                    .continuousUpdate()
                    .setConsumer(new DelegatingProgressBarConsumer(
                            line -> err.append('\r').append(line).flush(), COLUMNS - 1))
                    .build();
        }
        return bar;
    }
}
