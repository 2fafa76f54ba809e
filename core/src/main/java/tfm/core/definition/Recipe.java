package tfm.core.definition;

import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;

/** The {@link FlowSettings} of one task, with every default filled in. */
public record Recipe(
        Bridge path,
        double kappa,
        int steps,
        int width,
        double learningRate,
        int batch,
        @Nullable Integer iterations) {}
