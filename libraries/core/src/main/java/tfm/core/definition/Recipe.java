package tfm.core.definition;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;
import tfm.core.flow.Solver;

/**
 * The {@link FlowSettings} of one task, with every default filled in. */
public record Recipe(
        Style style,
        Bridge path,
        ReferenceProcess process,
        Coupling coupling,
        PriorSettings prior,
        Network network,
        Coordinates coordinates,
        Solver.Method solver,
        int steps,
        int width,
        double learningRate,
        int batch,
        @Nullable Integer iterations) {

    /** Which coordinates the flow runs in, and the defaults that go with them. */
    public enum Style {
        WHITENED,
        PAPER
    }

    /** How training pairs sources with targets. */
    public enum Coupling {
        OT,
        OT_FULL,
        INDEPENDENT
    }

    /** The first sees a whole frame at once. The others run on each element, and see its neighbors. */
    public enum Network {
        RESIDUAL,
        GNN,
        SNN,
        UNET
    }

    /** Whether a network sees coefficients or values. */
    public enum Coordinates {
        SPECTRAL,
        STANDARD
    }

    /** Whether a fit has still to choose κ. */
    public boolean choosesKappa() {
        return process.drift().isEmpty();
    }

    public Recipe withKappa(double kappa) {
        return new Recipe(
                style,
                path,
                process.withDrift(List.of(0.0, kappa)),
                coupling,
                prior,
                network,
                coordinates,
                solver,
                steps,
                width,
                learningRate,
                batch,
                iterations);
    }

    /** This recipe's training of another's network and flow. Empty unless it asks for those, or leaves κ open. */
    public Optional<Recipe> continuing(Recipe other) {
        Recipe same = new Recipe(
                style,
                path,
                choosesKappa() ? process.withDrift(other.process.drift()) : process,
                coupling,
                prior,
                network,
                coordinates,
                other.solver,
                other.steps,
                width,
                other.learningRate,
                other.batch,
                other.iterations);
        Kappa theirs = other.process.kappa();
        if (!same.equals(other)) {
            return Optional.empty();
        }
        return choosesKappa() && !process.learnsKappa()
                ? Optional.ofNullable(theirs).map(Kappa::value).map(this::withKappa)
                : Optional.of(this);
    }

    public Recipe withSteps(int count) {
        return new Recipe(
                style,
                path,
                process,
                coupling,
                prior,
                network,
                coordinates,
                solver,
                count,
                width,
                learningRate,
                batch,
                iterations);
    }

    /** The forecaster has a network, a coupling and coordinates of its own. */
    static Recipe forForecasts(FlowSettings flow, int values) {
        return new Recipe(
                Style.WHITENED,
                requireNonNullElse(flow.path(), Bridge.TFM),
                ReferenceProcess.forForecasts(flow),
                Coupling.INDEPENDENT,
                requireNonNullElse(flow.prior(), PriorSettings.HEAT),
                Network.RESIDUAL,
                Coordinates.SPECTRAL,
                requireNonNullElse(flow.solver(), Solver.Method.LEAP),
                requireNonNullElse(flow.steps(), 4),
                requireNonNullElse(flow.training().width(), 96),
                requireNonNullElse(flow.training().learningRate(), 0.004),
                requireNonNullElse(flow.training().batch(), Math.max(4, Math.min(64, 2720 / values))),
                flow.training().iterations());
    }

    /** A prior has no frames to pair once and for all, so beside a match under ot-full, generating pairs batches. */
    static Recipe forTransport(FlowSettings flow, Task task, int elements) {
        Style style = requireNonNullElse(flow.recipe(), Style.WHITENED);
        Network network = requireNonNullElse(flow.network(), Network.RESIDUAL);
        Coupling coupling = requireNonNullElse(flow.coupling(), Coupling.OT);
        ReferenceProcess process = task == Task.GENERATE && style == Style.WHITENED
                ? ReferenceProcess.of(flow).unforced()
                : ReferenceProcess.of(flow);
        boolean paper = style == Style.PAPER;
        boolean local = network != Network.RESIDUAL;
        int batch = local ? Math.max(8, Math.min(128, 16_384 / elements)) : paper ? 512 : 256;
        return new Recipe(
                style,
                requireNonNullElse(flow.path(), Bridge.TFM),
                process,
                task == Task.GENERATE && coupling == Coupling.OT_FULL ? Coupling.OT : coupling,
                requireNonNullElse(flow.prior(), PriorSettings.HEAT),
                network,
                local ? Coordinates.STANDARD : requireNonNullElse(flow.coordinates(), Coordinates.SPECTRAL),
                requireNonNullElse(flow.solver(), Solver.Method.EULER),
                requireNonNullElse(flow.steps(), paper ? 1000 : process.sigma() > 0 ? 64 : 8),
                requireNonNullElse(flow.training().width(), local ? 32 : 256),
                requireNonNullElse(flow.training().learningRate(), paper ? 1e-4 : 0.002),
                requireNonNullElse(flow.training().batch(), batch),
                flow.training().iterations());
    }

    /** The settings that give this recipe whatever the defaults are. */
    FlowSettings spelledOut(Task task) {
        Kappa kappa = process.kappa();
        return new FlowSettings(
                style,
                path,
                kappa,
                kappa == null ? process.drift() : null,
                process.matern(),
                process.schedule(),
                process.forcing(),
                process.sigma(),
                coupling,
                task == Task.MATCH ? null : prior,
                network,
                coordinates,
                solver,
                steps,
                new FlowSettings.Training(width, learningRate, batch, iterations));
    }
}
