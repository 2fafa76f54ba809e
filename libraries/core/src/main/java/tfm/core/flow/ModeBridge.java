package tfm.core.flow;

/**
 * One mode's bridge from y0 at t = 0 to y1 at t = 1, under the reference process {@code dy = (−r(t) y + α(t)) dt + σ dW}. Ends and
 * states are counted from {@link #forced}, which takes α out of every other formula.
 */
public interface ModeBridge {
    /** a(t), the weight of y0 in the path of Proposition 3. */
    double sourceWeight(double t);

    /** b(t), the weight of y1. */
    double targetWeight(double t);

    /** u(t) of Proposition 2, without noise. */
    double control(double t, double y0, double y1);

    /** The transport cost of Proposition 4. */
    double cost(double y0, double y1);

    /** The cost's cross term is {@code −2 affinity y0 y1}. */
    double affinity();

    /** {@code Φ(from, to) = exp(−∫ r)}: what the drift leaves of a state. */
    double decay(double from, double to);

    /** {@code ∫ Φ(v, to) dv}: how far a constant control of 1 moves the state. */
    double response(double from, double to);

    /** {@code ∫ Φ(v, to)² dv}: the variance that noise of σ = 1 adds. */
    double gramian(double from, double to);

    /** {@code ∫ Φ(v, t) α(v) dv} from 0: where the constant term alone takes a state of 0. */
    double forced(double t);

    /** With a rate of at most 20 in size. */
    ModeBridge capped();

    /** Of the bridge about its path, for σ = 1. */
    default double variance(double t) {
        return gramian(0, t) * gramian(t, 1) / gramian(0, 1);
    }
}
