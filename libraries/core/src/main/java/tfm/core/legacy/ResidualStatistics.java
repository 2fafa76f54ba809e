package tfm.core.legacy;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import tfm.core.history.Scaling;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.DenseEigensolver;
import tfm.core.spectrum.Mode;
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
public record ResidualStatistics(Tensor rotation, Tensor deviation, Tensor rest) {
    private static final double LEAST_DEVIATION = 1e-3;

    /** From batches of errors shaped [element, origin, step]. */
    public static ResidualStatistics of(Basis basis, List<Tensor> errors) {
        int horizon = errors.get(0).width();
        int values = errors.get(0).elements();
        Tensor rotation = principalComponents(errors, horizon);
        Tensor inside = new Tensor(values / basis.elements() * basis.modes(), 1, horizon);
        Tensor outside = new Tensor(values, 1, horizon);
        for (Tensor batch : errors) {
            try (ArrayOps ops = ArrayOps.open()) {
                Tensor spectrum = ops.mix(basis.analysis(), batch);
                addSquares(ops.dense(spectrum, rotation, null), inside);
                addSquares(ops.add(batch, ops.mix(basis.synthesis(), spectrum).map(value -> -value)), outside);
            }
        }
        int count = errors.stream().mapToInt(Tensor::batch).sum();
        return new ResidualStatistics(
                rotation,
                inside.map(sum -> Math.max(LEAST_DEVIATION, Math.sqrt(sum / count))),
                outside.map(sum -> Math.sqrt(sum / count)));
    }

    public static ResidualStatistics read(SafeTensors content) {
        return new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
    }

    void write(SafeTensors content) {
        content.put("residuals.rotation", rotation);
        content.put("residuals.deviation", deviation);
        content.put("residuals.rest", rest);
    }

    /** Whether a flow that was whitened by one of the two suits the other. */
    public boolean resembles(ResidualStatistics other) {
        float[] zeros = new float[deviation.size()];
        return new Scaling(zeros, deviation.data()).resembles(new Scaling(zeros, other.deviation.data()));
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
    public Tensor marginalDeviation(Basis basis, float[] modeSpread, @Nullable Tensor mixing) {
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

    private static void addSquares(Tensor batch, Tensor sums) {
        for (int i = 0; i < batch.size(); i++) {
            int element = i / (batch.batch() * batch.width());
            sums.data()[sums.offset(element, 0) + i % batch.width()] += batch.data()[i] * batch.data()[i];
        }
    }

    private static Tensor principalComponents(List<Tensor> errors, int horizon) {
        DMatrixRMaj moments = new DMatrixRMaj(horizon, horizon);
        for (Tensor batch : errors) {
            try (ArrayOps ops = ArrayOps.open()) {
                int rows = batch.elements() * batch.batch();
                Tensor columns = Tensor.matrix(rows, horizon, batch.data()).transposed();
                float[] products = ops.mix(columns, new Tensor(rows, 1, horizon, batch.data()))
                        .data();
                Arrays.setAll(moments.data, i -> moments.data[i] + products[i]);
            }
        }
        List<Mode> components = DenseEigensolver.all(moments);
        return Tensor.of(1, horizon, horizon, i -> components.get(i % horizon).vector()[i / horizon]);
    }
}
