package tfm.core.definition;

import static java.util.Objects.requireNonNullElse;
import static tfm.core.definition.SettingException.check;
import static tfm.core.definition.SettingException.checkRange;

import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;

/** The flow and its training. Every key may be absent, so that a task's settings can lie over the stream's. */
@Reserved({
    "recipe=whitened",
    "prior=heat",
    "network=residual",
    "coordinates=spectral",
    "solver=euler",
    "coupling=independent",
    "drift"
})
public record FlowSettings(
        @Setting(help = "The bridge between noise and data. Default `tfm`.") @Nullable
        Bridge path,

        @Setting(help = "The strength of the heat drift. Default 2.") @Nullable
        Double kappa,

        @Setting(help = "Solver steps. Default 4.") @Nullable
        Integer steps,

        @Setting(help = "The network's size and the optimizer.", fallback = "{}")
        Training training) {

    /** The network's size and the optimizer. */
    public record Training(
            @Setting(help = "The encoder's width; the flow has two thirds of it. Default 96.") @Nullable
            Integer width,

            @Setting(help = "The peak learning rate. Default 0.004.") @Nullable
            Double learningRate,

            @Setting(help = "Origins in a batch. Default: 1,360 divided by the number of elements, from 4 to 64.")
            @Nullable
            Integer batch,

            @Setting(help = "Training steps in all. Replaces the time budget, for a repeatable fit.") @Nullable
            Integer iterations) {

        public Training {
            checkRange("width", width, 4, 2048);
            checkRange("batch", batch, 1, 8192);
            checkRange("iterations", iterations, 1, 100_000_000);
            check(learningRate == null || learningRate > 0, "learningRate", "must be above 0");
        }
    }

    public FlowSettings {
        check(kappa == null || kappa >= 0, "kappa", "is " + kappa + ", but cannot be negative");
        checkRange("steps", steps, 1, 1000);
    }

    /** Every setting for a forecaster on so many elements: the task's own, else these, else the default. */
    Recipe forForecasts(@Nullable FlowSettings task, int elements) {
        FlowSettings own = requireNonNullElse(task, this);
        int batch = Math.max(4, Math.min(64, 1360 / elements));
        return new Recipe(
                first(own.path, path, Bridge.TFM),
                first(own.kappa, kappa, 2.0),
                first(own.steps, steps, 4),
                first(own.training.width, training.width, 96),
                first(own.training.learningRate, training.learningRate, 0.004),
                first(own.training.batch, training.batch, batch),
                own.training.iterations != null ? own.training.iterations : training.iterations);
    }

    private static <T> T first(@Nullable T own, @Nullable T shared, T fallback) {
        return requireNonNullElse(own, requireNonNullElse(shared, fallback));
    }
}
