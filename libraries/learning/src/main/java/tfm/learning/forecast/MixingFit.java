package tfm.learning.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.DenseEigensolver;
import tfm.core.spectrum.Mode;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Learns which values err together beyond what a variance for each mode can say, as the sensors of a corridor do in a jam. With the correlation
 * C₀ of the modes and the measured one C, the mixing is {@code C^½ C₀^−½}. Scores count by the width of their band, since wide ones make up a sum.
 */
final class MixingFit {

    /** It takes two eigendecompositions of this size, and a product in every forecast. */
    private static final int MOST_VALUES = 512;

    /** The origins are dealt to two halves in so many blocks of time. */
    private static final int BLOCKS = 16;

    private static final double LEAST_EIGENVALUE = 0.02;

    private MixingFit() {}

    /** Null if what one half of the origins shows does not hold in the other. */
    static @Nullable Tensor of(SignalStream stream, ResidualStatistics statistics, List<NormalScores> origins) {
        int values = stream.values();
        if (values > MOST_VALUES || stream.coefficients() < values || origins.size() < BLOCKS) {
            return null;
        }
        DMatrixRMaj modal = modal(stream.basis(), statistics);
        double[] start = correlation(modal);
        DMatrixRMaj even = moments(origins, 0);
        DMatrixRMaj odd = moments(origins, 1);
        double[] one = correlation(even);
        double[] other = correlation(odd);
        double noise = squaredDistance(one, other) / one.length / 2;
        if (squaredDistance(shrunk(one, start, noise), other) + squaredDistance(shrunk(other, start, noise), one)
                >= squaredDistance(start, other) + squaredDistance(start, one)) {
            return null;
        }
        double[] target = shrunk(correlation(CommonOps_DDRM.add(even, odd, null)), start, noise / 2);
        DMatrixRMaj mixing = CommonOps_DDRM.mult(power(target, values, 0.5), power(start, values, -0.5), null);
        return Tensor.of(1, values, values, i -> mixing.data[i] / Math.sqrt(modal.get(i % values, i % values)));
    }

    /** The covariance of Gaussian draws, as the mean over the steps. */
    private static DMatrixRMaj modal(Basis basis, ResidualStatistics statistics) {
        Tensor deviation = statistics.deviation();
        int values = deviation.elements();
        float[] variances = Tensor.floats(
                values,
                mode -> IntStream.range(0, deviation.width())
                        .mapToDouble(k -> Math.pow(deviation.get(mode, 0, k), 2))
                        .average()
                        .orElseThrow());
        float[][] spectra = basis.timesVectors(Tensor.of(1, values, values, i -> i / values == i % values ? 1 : 0)
                .items());
        float[][] rows = basis.restore(Arrays.stream(spectra)
                .map(own -> Tensor.floats(values, mode -> own[mode] * variances[mode]))
                .toArray(float[][]::new));
        return new DMatrixRMaj(
                values,
                values,
                true,
                IntStream.range(0, values * values)
                        .mapToDouble(i -> (rows[i / values][i % values] + rows[i % values][i / values]) / 2.0)
                        .toArray());
    }

    private static DMatrixRMaj moments(List<NormalScores> origins, int half) {
        int values = origins.get(0).scores().elements();
        DMatrixRMaj sum = new DMatrixRMaj(values, values);
        for (int block = half; block < BLOCKS; block += 2) {
            Tensor weighted = NormalScores.stacked(
                    origins.subList(block * origins.size() / BLOCKS, (block + 1) * origins.size() / BLOCKS),
                    one -> Tensor.of(
                            values,
                            1,
                            one.scores().width(),
                            i -> one.scores().data()[i]
                                    * Copula.band(
                                            one.condition(), i / one.scores().width())));
            int columns = weighted.batch() * weighted.width();
            try (ArrayOps ops = ArrayOps.open()) {
                float[] products = ops.dense(
                                new Tensor(1, values, columns, weighted.data()),
                                Tensor.matrix(values, columns, weighted.data()).transposed(),
                                null)
                        .data();
                Arrays.setAll(sum.data, i -> sum.data[i] + products[i]);
            }
        }
        return sum;
    }

    private static double[] correlation(DMatrixRMaj moments) {
        int size = moments.numRows;
        return IntStream.range(0, size * size)
                .mapToDouble(i -> i / size == i % size
                        ? 1
                        : moments.data[i]
                                / Math.sqrt(1e-30 + moments.get(i / size, i / size) * moments.get(i % size, i % size)))
                .toArray();
    }

    /** Each entry keeps the share of its distance from the start that noise of this variance does not explain. */
    private static double[] shrunk(double[] measured, double[] start, double noise) {
        return IntStream.range(0, start.length)
                .mapToDouble(i -> {
                    double distance = measured[i] - start[i];
                    return start[i] + (distance * distance > noise ? distance - noise / distance : 0);
                })
                .toArray();
    }

    private static double squaredDistance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i]))
                .sum();
    }

    private static DMatrixRMaj power(double[] symmetric, int size, double exponent) {
        List<Mode> modes = DenseEigensolver.all(new DMatrixRMaj(size, size, true, symmetric));
        DMatrixRMaj vectors = new DMatrixRMaj(modes.stream().map(Mode::vector).toArray(double[][]::new));
        DMatrixRMaj scaled = vectors.copy();
        CommonOps_DDRM.multRows(
                modes.stream()
                        .mapToDouble(mode -> Math.pow(Math.max(LEAST_EIGENVALUE, mode.value()), exponent))
                        .toArray(),
                scaled);
        return CommonOps_DDRM.multTransA(vectors, scaled, null);
    }
}
