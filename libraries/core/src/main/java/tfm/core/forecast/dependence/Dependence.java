package tfm.core.forecast.dependence;

import java.util.Optional;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.storage.SafeTensors;

/** Draws the normal scores {@code Φ⁻¹(F(reading))} of all values and steps together. A member is each value's quantile function at its score. */
public interface Dependence {
    /** As [member][step][value]. The first members are the same however many are drawn. */
    float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise);

    /** Whether each score is standard normal, so that the members have the quantiles of the marginals. */
    boolean keepsMarginals();

    /**
     * Moves drawn scores, in place, so that they pass through given ones. Throws {@link tfm.core.InputException} if it cannot.
     *
     * @param given as [step][value], with NaN for the free ones
     */
    void condition(float[][][] scores, float[][] given);

    /** Whether it has no flow. */
    boolean isGaussian();

    /** With any flow switched off. */
    Dependence gaussian();

    /** The flow that a fit can go on from. */
    Optional<ResidualFlow> resumable();

    /** Its section of a model file. */
    void write(SafeTensors content);
}
