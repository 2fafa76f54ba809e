package tfm.core.forecast.dependence;

import java.util.Optional;
import java.util.function.Supplier;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

/** Draws the normal scores {@code Φ⁻¹(F(reading))} of all values and steps together. A member is each value's quantile function at its score. */
public interface Dependence {
    /** From its section of a model file. */
    static Dependence read(SignalStream stream, SafeTensors content) {
        Gaussian gaussian = Gaussian.read(stream.basis(), content);
        Parameters weights = Parameters.read("flow.", content);
        if (weights == null) {
            return gaussian;
        }
        ScenarioFlow flow = ScenarioFlow.read(stream, gaussian, weights, content);
        return content.has(FlowRanks.KEY) ? new FlowRanks(flow) : flow;
    }

    /** As [member][step][value]. The first members are the same however many are drawn. */
    float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise);

    /** Whether the members follow the marginals, so that those give the forecast's quantiles. */
    default boolean keepsMarginals() {
        return true;
    }

    /**
     * Moves drawn scores, in place, so that they pass through given ones. Throws {@link tfm.core.InputException} if it cannot.
     *
     * @param given as [step][value], with NaN for the free ones
     * @param tolerance the share of their misses that may be left
     */
    void condition(float[][][] scores, float[][] given, double tolerance);

    /** For going on with one series, given its newest scores as [origin][value]. It may lean toward that series' own covariance. */
    default Dependence continuing(Supplier<float[][]> recent) {
        return this;
    }

    /** Whether it has no flow. */
    default boolean isGaussian() {
        return false;
    }

    /** With any flow switched off. */
    Dependence gaussian();

    /** Those of its flow, which a fit can go on from. */
    default Optional<Parameters> weights() {
        return Optional.empty();
    }

    /** Its section of a model file. */
    void write(SafeTensors content);
}
