package tfm.core.definition;

import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;
import tfm.core.flow.Solver;

/**
 * Refuses flow settings that make no sense together, for a task, or on a domain. A shared key that one task cannot use
 * is left to the others, but not if it would then do nothing.
 *
 * @param own the task's own section
 * @param tasks all that the stream has
 */
record FlowRules(
        DomainSettings domain,
        FlowSettings shared,
        Task task,
        @Nullable FlowSettings own,
        Set<Task> tasks) {
    void check() {
        FlowSettings flow = shared.under(own);
        if (flow.path() == Bridge.CFM) {
            refuse("drift", FlowSettings::drift, drift -> true, "has no effect on the straight path cfm");
            refuse(
                    "kappa",
                    FlowSettings::kappa,
                    kappa -> kappa.value() == null,
                    "cannot be auto or learned on the straight path cfm");
            refuse("matern", FlowSettings::matern, matern -> true, "has no effect on the straight path cfm");
        }
        if (flow.path() == Bridge.CFM || flow.path() == Bridge.TAN) {
            String problem = "needs 'path: tfm', since the other paths have no drift";
            refuse("schedule", FlowSettings::schedule, schedule -> true, problem);
            refuse("forcing", FlowSettings::forcing, forcing -> true, problem);
            refuse("kappa", FlowSettings::kappa, Kappa::learned, "is learned, which " + problem);
        }
        if (domain.order() == 0) {
            refuse(
                    "prior",
                    FlowSettings::prior,
                    PriorSettings::hasParts,
                    "has harmonic, gradient or curl parts, which need domain.order 1 or higher");
        }
        if (task == Task.FORECAST) {
            checkForecast();
        } else {
            checkNetwork(flow);
            checkTransport(flow);
        }
    }

    private void checkForecast() {
        if (own != null && own.coupling() != null && own.coupling() != Recipe.Coupling.INDEPENDENT) {
            throw new SettingException(
                    "forecast.flow.coupling", "must be independent, since OT would part a future from its past");
        }
        FlowRules binding = tasks.size() == 1 ? this : ownAlone();
        String problem = "is for generate and match; forecasts have a whitened flow and a network of their own";
        binding.refuse("sigma", FlowSettings::sigma, sigma -> sigma > 0, problem);
        binding.refuse("forcing", FlowSettings::forcing, forcing -> true, problem);
        binding.refuse(
                "kappa",
                FlowSettings::kappa,
                Kappa::learned,
                "is learned, which is for generate and match; forecasts take auto");
        binding.refuse("recipe", FlowSettings::recipe, style -> style != Recipe.Style.WHITENED, problem);
        binding.refuse("network", FlowSettings::network, network -> network != Recipe.Network.RESIDUAL, problem);
        binding.refuse("coordinates", FlowSettings::coordinates, seen -> seen != Recipe.Coordinates.SPECTRAL, problem);
    }

    private void checkNetwork(FlowSettings flow) {
        refuse(
                "network",
                FlowSettings::network,
                network -> network == Recipe.Network.UNET && (domain.grid() == null || domain.order() > 0),
                "is unet, which needs a signal on the nodes of a domain.grid");
        refuse(
                "network",
                FlowSettings::network,
                network -> network == Recipe.Network.SNN && domain.order() == 0,
                "is snn, which needs domain.order 1 or higher; on nodes, use gnn");
        if (flow.network() != null && flow.network() != Recipe.Network.RESIDUAL) {
            refuse(
                    "coordinates",
                    FlowSettings::coordinates,
                    seen -> seen == Recipe.Coordinates.SPECTRAL,
                    "is spectral, but gnn, snn and unet work on the elements' values");
        }
    }

    private void checkTransport(FlowSettings flow) {
        refuse("steps", FlowSettings::steps, steps -> steps == 0, "is 0, but generate and match need at least 1");
        if (flow.path() == Bridge.TAN) {
            refuse(
                    "sigma",
                    FlowSettings::sigma,
                    sigma -> sigma > 0,
                    "needs the path tfm or cfm, since tan is not the bridge of a process");
        }
        if (flow.solver() == Solver.Method.MIDPOINT) {
            refuse(
                    "sigma",
                    FlowSettings::sigma,
                    sigma -> sigma > 0,
                    "needs the solver euler, since a noisy step has no midpoint");
        }
        refuse(
                "solver",
                FlowSettings::solver,
                solver -> solver == Solver.Method.LEAP,
                "is leap, which is for forecasts; use euler or midpoint");
        if (task == Task.MATCH) {
            ownAlone()
                    .refuse(
                            "prior",
                            FlowSettings::prior,
                            prior -> true,
                            "has no effect, since a match starts from frames");
        } else {
            FlowRules binding = tasks.contains(Task.MATCH) ? ownAlone() : this;
            if (flow.recipe() != Recipe.Style.PAPER) {
                binding.refuse(
                        "forcing",
                        FlowSettings::forcing,
                        forcing -> true,
                        "only moves the path's mean, so it has no effect on the samples of the whitened recipe");
            }
            binding.refuse(
                    "coupling",
                    FlowSettings::coupling,
                    coupling -> coupling == Recipe.Coupling.OT_FULL,
                    "is ot-full, which needs frames on both sides; to generate from a prior, use ot");
        }
    }

    private FlowRules ownAlone() {
        return new FlowRules(domain, FlowSettings.NONE, task, own, tasks);
    }

    /** Names the key in the section that it came from. */
    private <T> void refuse(
            String key, Function<FlowSettings, @Nullable T> setting, Predicate<T> wrong, String problem) {
        T value = setting.apply(shared.under(own));
        if (value != null && wrong.test(value)) {
            throw new SettingException(
                    (own != null && setting.apply(own) != null ? task.label() + "." : "") + "flow." + key, problem);
        }
    }
}
