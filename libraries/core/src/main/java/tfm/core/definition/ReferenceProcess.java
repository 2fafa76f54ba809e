package tfm.core.definition;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.core.flow.Bridge;
import tfm.core.flow.GeneralBridge;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.Polynomial;

/**
 * The paper's reference process {@code dX = (H(t, L) X + α(t)) dt + σ dW}. In a mode of eigenvalue λ, H is
 * {@code −drift(λ) schedule(t)}.
 *
 * @param drift the coefficients of a polynomial, so [0, κ] for the heat drift; empty while κ is open
 * @param learnsKappa whether an open κ is learned, and not searched for
 * @param matern the function of λ that the polynomial takes in place of λ
 * @param schedule the coefficients of a polynomial in t; null for 1
 * @param forcing the same for α, which is equal on all elements; null for 0
 */
public record ReferenceProcess(
        List<Double> drift,
        boolean learnsKappa,
        @Nullable MaternSettings matern,
        @Nullable List<Double> schedule,
        @Nullable List<Double> forcing,
        double sigma) {
    private static final double DEFAULT_KAPPA = 2;

    static ReferenceProcess of(FlowSettings flow) {
        return of(flow, DEFAULT_KAPPA);
    }

    private static ReferenceProcess of(FlowSettings flow, double usualKappa) {
        Kappa kappa = Objects.requireNonNullElse(flow.kappa(), new Kappa(usualKappa, false));
        return new ReferenceProcess(
                flow.drift() != null ? flow.drift() : kappa.value() == null ? List.of() : List.of(0.0, kappa.value()),
                kappa.learned(),
                flow.matern(),
                flow.schedule(),
                flow.forcing(),
                Objects.requireNonNullElse(flow.sigma(), 0.0));
    }

    /** A forecaster has no path to force and no noise along it. Its κ is 0, which gives the straight path, unless another is given or searched for. */
    static ReferenceProcess forForecasts(FlowSettings flow) {
        ReferenceProcess asked = of(flow, 0);
        return new ReferenceProcess(
                asked.learnsKappa ? List.of(0.0, 0.0) : asked.drift, false, asked.matern, asked.schedule, null, 0);
    }

    /** A whitened generator has no use for a constant term. */
    ReferenceProcess unforced() {
        return new ReferenceProcess(drift, learnsKappa, matern, schedule, null, sigma);
    }

    ReferenceProcess withDrift(List<Double> other) {
        return new ReferenceProcess(other, false, matern, schedule, forcing, sigma);
    }

    /** What κ multiplies in a mode. */
    public double shape(double eigenvalue) {
        return matern == null ? eigenvalue : matern.of(eigenvalue);
    }

    /** The rate r of a mode, before the schedule. */
    public double rate(double eigenvalue) {
        return new Polynomial(drift).at(shape(eigenvalue));
    }

    /** @param share the mode's coefficient in a frame of ones */
    public ModeBridge bridge(Bridge path, double eigenvalue, double share) {
        return schedule == null && forcing == null
                ? path.at(rate(eigenvalue))
                : new GeneralBridge(
                        new Polynomial(schedule == null ? List.of(1.0) : schedule).times(rate(eigenvalue)),
                        new Polynomial(forcing == null ? List.of() : forcing).times(share));
    }

    /** Null if the drift is another polynomial than κ times its argument. */
    public @Nullable Kappa kappa() {
        if (drift.isEmpty()) {
            return new Kappa(null, learnsKappa);
        }
        return drift.size() == 2 && drift.get(0) == 0 && drift.get(1) >= 0 ? new Kappa(drift.get(1), false) : null;
    }
}
