package tfm.core.transport;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.history.Scaling;

/**
 * Draws frames in the user's units, given some of their values or none.
 *
 * @param correction the {@link MarginalCorrection} of samples in the usual scaling
 * @param silent the values that training never read; they are NaN in a sample, unless they are observed
 */
public record Generator(
        Transport flow,
        Units units,
        Covariance covariance,
        @Nullable Scaling correction,
        int[] silent,
        Sampler sampler) {
    /** Draws a flow's samples, as {@link Transport#sample} does. */
    public interface Sampler {
        float[][] sample(Transport flow, long seed, long first, int count);
    }

    public Generator(Transport flow, Units units, Covariance covariance, @Nullable Scaling correction, int[] silent) {
        this(flow, units, covariance, correction, silent, Transport::sample);
    }

    /**
     * The samples of a seed from the index {@code first} on, inside the definition's bounds.
     *
     * @param scaling one of this generator's {@link #units}
     * @param observed values for every sample to keep, with NaN for those to draw
     */
    public float[][] sample(
            StreamDefinition definition,
            long seed,
            long first,
            int count,
            Scaling scaling,
            float @Nullable [] observed) {
        UnaryOperator<float[]> given =
                observed == null ? UnaryOperator.identity() : covariance.given(scaling.standardize(observed));
        float[][] samples = Arrays.stream(sampler.sample(flow, seed, first, count))
                .map(sample -> corrected(definition, scaling, sample))
                .map(given)
                .map(scaling::restore)
                .toArray(float[][]::new);
        for (float[] sample : samples) {
            kind(definition).bound(sample);
            Arrays.stream(silent).forEach(value -> sample[value] = Float.NaN);
            for (int i = 0; observed != null && i < sample.length; i++) {
                sample[i] = Float.isNaN(observed[i]) ? sample[i] : observed[i];
            }
        }
        return samples;
    }

    /** In the flow's units, and inside the bounds, so that observed values are held against what it would read. */
    private float[] corrected(StreamDefinition definition, Scaling scaling, float[] sample) {
        Scaling usual = units.usual();
        if (correction == null
                || !MarginalCorrection.holds(flow.stream().definition(), definition)
                || !Arrays.equals(scaling.level(), usual.level())
                || !Arrays.equals(scaling.unit(), usual.unit())) {
            return sample;
        }
        float[] frame = correction.restore(usual.restore(sample));
        kind(definition).bound(frame);
        return usual.standardize(frame);
    }

    /** Of the assumption, only what its training frames bore out. */
    private ValueKind kind(StreamDefinition definition) {
        return definition.assumingAtMost(flow.stream().definition().assume()).kind();
    }
}
