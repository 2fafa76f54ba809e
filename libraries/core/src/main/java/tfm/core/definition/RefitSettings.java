package tfm.core.definition;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** When the trainer refits, and on what. */
public record RefitSettings(
        @Setting(help = "The time between scheduled refits.", fallback = "1h")
        Duration every,

        @Setting(
                help =
                        "How far back from each series' newest frame a fit reads, in event time. Default: the longest of 60d, 20,000 periods and three cycles of a season.")
        @Nullable
        Duration window,

        @Setting(
                help = "The time that a refit may take. Of it a forecast gets three shares, and each other task one.",
                fallback = "5m")
        Duration budget,

        @Setting(help = "How many frames the first fit waits for.", fallback = "200")
        int minFrames) {

    /** So many that a model of years of days is not challenged by one of the last months. */
    private static final int WINDOW_FRAMES = 20_000;

    private static final int KEPT_FRAMES = 400;

    public RefitSettings {
        SettingException.checkRange("minFrames", minFrames, 1, 100_000_000);
    }

    /** Long enough for a fit also at one frame a day. */
    static Duration longTime(@Nullable Duration period) {
        return atLeast(period, KEPT_FRAMES);
    }

    /** By default it is never shorter than the seasons need. */
    Duration windowAt(@Nullable Duration period, List<Duration> seasons) {
        return Objects.requireNonNullElseGet(
                window, () -> Collections.max(List.of(atLeast(period, WINDOW_FRAMES), retentionAt(period, seasons))));
    }

    /** By default it holds three cycles of any season. All streams share the topic, so it is not the whole window. */
    Duration retentionAt(@Nullable Duration period, List<Duration> seasons) {
        return Objects.requireNonNullElseGet(
                window,
                () -> seasons.stream()
                        .map(season -> season.multipliedBy(3))
                        .reduce(longTime(period), BinaryOperator.maxBy(Comparator.naturalOrder())));
    }

    private static Duration atLeast(@Nullable Duration period, int frames) {
        return Collections.max(
                List.of(Duration.ofDays(60), period == null ? Duration.ZERO : period.multipliedBy(frames)));
    }
}
