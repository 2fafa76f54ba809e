package tfm.core.transport;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tfm.core.flow.Noise;
import tfm.core.history.Scaling;
import tfm.core.statistics.Matrices;
import tfm.core.tensor.Tensor;

/**
 * How values vary together: in units of each one's deviation, {@code W Wᵀ} plus a variance of each one's own.
 *
 * @param factors W, as a matrix with a row for each value
 */
public record Covariance(float[] unit, Tensor factors, float[] own) {
    private static final int MOST_FACTORS = 192;

    /** Added to each value's own variance, so that values that were equal in training may be observed to differ. */
    private static final double SLACK = 0.03;

    /** In deviations. An observed value that lies further from the sample's pulls the others no harder. */
    private static final double FARTHEST = 20;

    /** From frames without gaps, by subspace iteration. */
    public static Covariance of(float[][] frames) {
        return of(frames, MOST_FACTORS);
    }

    /** The same with at most so many factors. */
    public static Covariance of(float[][] frames, int mostFactors) {
        int values = frames[0].length;
        Scaling scaling = Scaling.of(List.of(frames), values);
        DMatrixRMaj data = Matrices.of(
                frames.length,
                values,
                i -> scaling.standardize(i % values, frames[i / values][i % values]) / Math.sqrt(frames.length));
        // With more factors than this for its frames, it would learn their noise.
        int rank = Math.min(Math.min(mostFactors, values), (frames.length + 3) / 4);
        DMatrixRMaj factors = Matrices.leadingFactors(data, rank);
        Tensor found = Tensor.of(1, values, rank, factors::get);
        CommonOps_DDRM.elementMult(data, data);
        CommonOps_DDRM.elementMult(factors, factors);
        DMatrixRMaj whole = CommonOps_DDRM.sumCols(data, null);
        DMatrixRMaj shared = CommonOps_DDRM.sumRows(factors, null);
        return new Covariance(
                scaling.unit(), found, Tensor.floats(values, i -> SLACK + Math.max(0, whole.get(i) - shared.get(i))));
    }

    /** Of so many values with the deviation 1. */
    public static Covariance independent(int values) {
        float[] ones = Tensor.floats(values, i -> 1);
        return new Covariance(ones, new Tensor(1, values, 1), ones);
    }

    /** A frame whose NaNs are drawn, given its other values, from the Gaussian of this covariance about 0. */
    public float[] completed(float[] frame, Noise noise) {
        int rank = factors.width();
        float[] common = Tensor.floats(rank, k -> noise.next());
        float[] drawn = given(frame)
                .apply(Tensor.floats(
                        own.length,
                        i -> unit[i]
                                * (Math.sqrt(Math.max(0, own[i] - SLACK)) * noise.next()
                                        + IntStream.range(0, rank)
                                                .mapToDouble(k -> factors.get(0, i, k) * common[k])
                                                .sum())));
        return Tensor.floats(frame.length, i -> Float.isNaN(frame[i]) ? drawn[i] : frame[i]);
    }

    /**
     * Turns a sample x into one given the observed values, by moving the hidden ones by {@code C_ho C_oo⁻¹ (observed −
     * x_o)}. By Woodbury's identity that is {@code W_h (I + W_oᵀ D⁻¹ W_o)⁻¹ W_oᵀ D⁻¹ (observed − x_o)}, a small system.
     */
    UnaryOperator<float[]> given(float[] observed) {
        int values = own.length;
        int rank = factors.width();
        DMatrixRMaj all = Matrices.of(values, rank, i -> factors.data()[i]);
        DMatrixRMaj weighted = Matrices.of(
                rank,
                values,
                i -> Float.isNaN(observed[i % values]) ? 0 : all.get(i % values, i / values) / own[i % values]);
        DMatrixRMaj inverse = CommonOps_DDRM.identity(rank);
        CommonOps_DDRM.multAdd(weighted, all, inverse);
        CommonOps_DDRM.invertSPD(inverse, inverse);
        return sample -> {
            DMatrixRMaj misses = Matrices.of(
                    values,
                    1,
                    i -> Float.isNaN(observed[i])
                            ? 0
                            : Math.max(-FARTHEST, Math.min(FARTHEST, (observed[i] - sample[i]) / unit[i])));
            DMatrixRMaj move = Matrices.times(all, Matrices.times(inverse, Matrices.times(weighted, misses)));
            return Tensor.floats(values, i -> sample[i] + unit[i] * move.get(i));
        };
    }
}
