package tfm.core.definition;

import static tfm.core.definition.SettingException.check;
import static tfm.core.definition.SettingException.checkRange;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;
import tfm.core.flow.Solver;

/** The flow and its training. Every key may be absent, so that a task's settings can lie over the stream's. */
public record FlowSettings(
        @Setting(help = "`whitened` (default) or `paper`: the coordinates of the flow, and the defaults of these keys.")
        Recipe.@Nullable Style recipe,

        @Setting(help = "The bridge between the two ends: `tfm` (default), `cfm` or `tan`.") @Nullable
        Bridge path,

        @Setting(
                help =
                        "The strength κ of the heat drift, `auto` to choose it on validation frames, or `learned` for that of least transport cost. Default 2, and 0 for forecasts.")
        @Nullable
        Kappa kappa,

        @Setting(help = "In place of `kappa`: `[c0, c1, ...]` gives each mode the rate c0 + c1 λ + ...") @Nullable
        List<Double> drift,

        @Setting(help = "Makes it a Matérn drift: `kappa` and `drift` take (1 + ℓ²λ/2ν)^ν in place of λ.") @Nullable
        MaternSettings matern,

        @Setting(
                help =
                        "`[s0, s1, ...]` multiplies every rate by s0 + s1 t + ..., as the flow's time t goes from 0 to 1.")
        @Nullable
        List<Double> schedule,

        @Setting(help = "`[f0, f1, ...]` adds the constant term f0 + f1 t + ... to the drift of every value.") @Nullable
        List<Double> forcing,

        @Setting(
                help =
                        "The noise σ along the path, in the units that the flow sees. Above 0, OT is entropic. Default 0.")
        @Nullable
        Double sigma,

        @Setting(
                help =
                        "`ot` (default) pairs each batch, `ot-full` all frames, and `independent` at random, as forecasts always do.")
        Recipe.@Nullable Coupling coupling,

        @Setting(help = "Where generated samples start. Default `heat`.") @Nullable
        PriorSettings prior,

        @Setting(help = "`residual` (default), `gnn`, `snn` above order 0, or `unet` on the nodes of a grid.")
        Recipe.@Nullable Network network,

        @Setting(help = "What the network sees: `spectral` (default), or `standard`, which all but `residual` imply.")
        Recipe.@Nullable Coordinates coordinates,

        @Setting(
                help =
                        "`euler` (default) or `midpoint`. Forecasts default to `leap`, a midpoint step at the cost of an Euler step.")
        Solver.@Nullable Method solver,

        @Setting(
                help =
                        "Solver steps. Default 8; 4 for forecasts, 64 with `sigma`, and 1,000 under `paper`. A forecast takes 0 for Gaussian errors without a flow.")
        @Nullable
        Integer steps,

        @Setting(help = "The network's size and the optimizer.", fallback = "{}")
        Training training) {

    static final FlowSettings NONE = new FlowSettings(
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            new Training(null, null, null, null));

    /** The network's size and the optimizer. */
    public record Training(
            @Setting(help = "Default 256; 32 for `gnn`, `snn` and `unet`, and 96 for forecasts.") @Nullable
            Integer width,

            @Setting(
                    help =
                            "The peak learning rate. Default 0.002; 0.004 for forecasts, and a constant 0.0001 under `paper`.")
            @Nullable
            Double learningRate,

            @Setting(
                    help =
                            "Default 256; 512 under `paper`, and 4 to 64 origins for forecasts. Networks that run on each element take fewer as the domain grows.")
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
        checkRange("steps", steps, 0, 1000);
        check(kappa == null || drift == null, "drift", "replaces kappa, so give only one of them");
        check(sigma == null || (sigma >= 0 && sigma <= 1e12), "sigma", "must be from 0 to 1e12");
        check(prior == null || prior.hasVariance(), "prior", "has no variance in any mode");
        drift = polynomial("drift", drift);
        schedule = polynomial("schedule", schedule);
        forcing = polynomial("forcing", forcing);
    }

    /** These settings, with those that a task has of its own in their place. */
    FlowSettings under(@Nullable FlowSettings own) {
        if (own == null) {
            return this;
        }
        FlowSettings rates = own.kappa != null || own.drift != null ? own : this;
        return new FlowSettings(
                first(own.recipe, recipe),
                first(own.path, path),
                rates.kappa,
                rates.drift,
                first(own.matern, matern),
                first(own.schedule, schedule),
                first(own.forcing, forcing),
                first(own.sigma, sigma),
                first(own.coupling, coupling),
                first(own.prior, prior),
                first(own.network, network),
                first(own.coordinates, coordinates),
                first(own.solver, solver),
                first(own.steps, steps),
                new Training(
                        first(own.training.width, training.width),
                        first(own.training.learningRate, training.learningRate),
                        first(own.training.batch, training.batch),
                        first(own.training.iterations, training.iterations)));
    }

    private static <T> @Nullable T first(@Nullable T own, @Nullable T shared) {
        return own != null ? own : shared;
    }

    private static @Nullable List<Double> polynomial(String key, @Nullable List<Double> coefficients) {
        if (coefficients == null) {
            return null;
        }
        check(!coefficients.isEmpty() && coefficients.size() <= 8, key, "takes 1 to 8 coefficients");
        return List.copyOf(coefficients);
    }
}
