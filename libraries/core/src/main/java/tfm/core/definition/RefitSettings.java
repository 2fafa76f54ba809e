package tfm.core.definition;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** When the trainer refits, and on what. */
public record RefitSettings(
        @Setting(help = "The time between scheduled refits.", fallback = "1h")
        Duration every,

        @Setting(
                help =
                        "How far back from each series' newest frame a fit reads, in event time. Default: 60d, or 400 periods if that is longer.")
        @Nullable
        Duration window,

        @Setting(
                help = "The time that a refit may take. Of it a forecast gets three shares, and each other task one.",
                fallback = "5m")
        Duration budget,

        @Setting(help = "How many frames the first fit waits for.", fallback = "200")
        int minFrames) {

    public RefitSettings {
        SettingException.checkRange("minFrames", minFrames, 1, 100_000_000);
    }
}
