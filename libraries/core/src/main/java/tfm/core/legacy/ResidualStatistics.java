package tfm.core.legacy;

import org.jspecify.annotations.Nullable;
import tfm.core.spectrum.Basis;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * The second moments of a forecast's standardized errors or normal scores, which whiten the flow.
 *
 * @param rotation the principal components of the steps, as the columns of a matrix
 * @param deviation s1 of each mode and component, shaped [mode, 1, component]
 * @param rest the deviation outside a truncated basis, shaped [element, 1, step]
 */
record ResidualStatistics(Tensor rotation, Tensor deviation, Tensor rest) {
    private static final double LEAST_DEVIATION = 1e-3;

    static ResidualStatistics read(SafeTensors content) {
        return new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
    }

    /** Of each coefficient and component, where each coefficient's noise has a factor. */
    Tensor variances(float[] modeSpread) {
        return Tensor.of(
                modeSpread.length,
                1,
                rotation.width(),
                i -> Math.pow(modeSpread[i / rotation.width()] * deviation.data()[i], 2));
    }

    /** Of each value and step in a Gaussian draw, as [value, 1, step]. Only the draws of a whole basis can be mixed. */
    Tensor marginalDeviation(Basis basis, float[] modeSpread, @Nullable Tensor mixing) {
        int horizon = rotation.width();
        Tensor components = variances(modeSpread);
        Tensor synthesis = mixing == null ? basis.synthesis() : Tensor.ofRows(basis.timesVectors(mixing.items()));
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor steps = ops.dense(components, rotation.transposed().map(entry -> entry * entry), null);
            float[] inside =
                    ops.mix(synthesis.map(entry -> entry * entry), steps).data();
            return Tensor.of(
                    rest.elements(),
                    1,
                    horizon,
                    i -> Math.max(LEAST_DEVIATION, Math.sqrt(inside[i] + rest.data()[i] * rest.data()[i])));
        }
    }
}
