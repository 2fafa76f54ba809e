package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import org.jspecify.annotations.Nullable;

/** The task of carrying frames to another stream's distribution. */
public record MatchSettings(
        @Setting(help = "The target stream. It has the same elements, and may be defined later.", required = true)
        String to,

        @Setting(
                help = "Where on the way each live frame's match stops, from 0 at the frame to 1 at the target.",
                fallback = "1")
        double at,

        @Setting(help = "Overrides `flow` for this task.") @Nullable
        FlowSettings flow)
        implements TaskSettings {
    public MatchSettings {
        check(at >= 0 && at <= 1, "at", "is " + at + ", but must be from 0 to 1");
    }
}
