package tfm.core.legacy;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tfm.core.spectrum.Basis;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Enough elements of a large domain to tell the coefficients of its modes. Each is drawn by its leverage, so a mode that lives on a few elements is
 * not missed. The same basis always gives the same sample.
 *
 * @param synthesis takes coefficients to the values on these elements
 * @param analysis takes those back by weighted least squares, which is exact for whatever lies in the span of the modes
 */
record ElementSample(int[] elements, Tensor synthesis, Tensor analysis) {
    private static final int FEWEST = 5000;
    private static final int FOR_EACH_MODE = 10;

    /** Keeps the least squares solvable if a mode is missed after all. */
    private static final double RIDGE = 1e-6;

    static ElementSample all(Basis basis) {
        return new ElementSample(IntStream.range(0, basis.elements()).toArray(), basis.synthesis(), basis.analysis());
    }

    /** All elements, unless that is over twice as many as are needed. */
    static ElementSample of(Basis basis) {
        int size = Math.max(FEWEST, FOR_EACH_MODE * basis.modes());
        return basis.elements() <= 2 * size ? all(basis) : drawn(basis, size);
    }

    /** The rows of a matrix that belong to some elements. */
    private static Tensor rows(Tensor matrix, int[] elements) {
        Tensor rows = new Tensor(1, elements.length, matrix.width());
        for (int row = 0; row < elements.length; row++) {
            System.arraycopy(
                    matrix.data(), matrix.offset(0, elements[row]), rows.data(), rows.offset(0, row), matrix.width());
        }
        return rows;
    }

    /** The places of some elements' values in a frame. */
    static int[] values(int[] elements, int channels) {
        return IntStream.range(0, elements.length * channels)
                .map(i -> elements[i / channels] * channels + i % channels)
                .toArray();
    }

    private static ElementSample drawn(Basis basis, int size) {
        int modes = basis.modes();
        double[] chances = IntStream.range(0, basis.elements())
                .mapToDouble(element -> Math.min(1, leverage(basis, element) * size / modes))
                .toArray();
        SplittableRandom random = new SplittableRandom(0);
        int[] elements = IntStream.range(0, chances.length)
                .filter(element -> random.nextDouble() < chances[element])
                .toArray();
        Tensor synthesis = rows(basis.synthesis(), elements);
        Tensor weighted = Tensor.of(
                        1,
                        elements.length,
                        modes,
                        i -> basis.analysis().get(0, i % modes, elements[i / modes]) / chances[elements[i / modes]])
                .transposed();
        try (ArrayOps ops = ArrayOps.open()) {
            float[] products = ops.mix(weighted, new Tensor(elements.length, 1, modes, synthesis.data()))
                    .data();
            DMatrixRMaj gram = new DMatrixRMaj(modes, modes);
            Arrays.setAll(gram.data, i -> products[i] + (i / modes == i % modes ? RIDGE : 0));
            CommonOps_DDRM.invert(gram);
            Tensor analysis = ops.mix(
                    Tensor.of(1, modes, modes, i -> gram.data[i]),
                    new Tensor(modes, 1, elements.length, weighted.data()));
            return new ElementSample(elements, synthesis, Tensor.matrix(modes, elements.length, analysis.toArray()));
        }
    }

    /** The leverages of all elements add up to the number of modes. */
    private static double leverage(Basis basis, int element) {
        double sum = 0;
        for (int mode = 0; mode < basis.modes(); mode++) {
            sum += basis.analysis().get(0, mode, element) * basis.synthesis().get(0, element, mode);
        }
        return sum;
    }
}
