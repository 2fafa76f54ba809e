package tfm.core.definition;

import org.jspecify.annotations.Nullable;

/** The task of drawing new frames. */
public record GenerateSettings(
        @Setting(help = "Samples for each live frame.", fallback = "0")
        int perFrame,

        @Setting(help = "Overrides `flow` for this task.") @Nullable
        FlowSettings flow)
        implements TaskSettings {
    public GenerateSettings {
        SettingException.checkRange("perFrame", perFrame, 0, StreamDefinition.MAX_SAMPLES);
    }
}
