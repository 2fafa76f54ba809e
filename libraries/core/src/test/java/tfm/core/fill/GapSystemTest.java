package tfm.core.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the dense matrix of the filter {@code y(t) = x(t) − 0.5 x(t − 1) + 0.25 x(t − 2)}, whose first two rows look ahead. */
class GapSystemTest {
    private static final Filter FILTER = new Filter(new double[] {1, -0.5, 0.25});
    private static final double[][] DENSE = {
        {1, -0.5, 0.25, 0, 0, 0},
        {0, 1, -0.5, 0.25, 0, 0},
        {0.25, -0.5, 1, 0, 0, 0},
        {0, 0.25, -0.5, 1, 0, 0},
        {0, 0, 0.25, -0.5, 1, 0},
        {0, 0, 0, 0.25, -0.5, 1}
    };
    private static final double[] X = {3, -1, 4, 1, -5, 9};

    @Test
    void theFilterAndItsTransposeAreThoseOfTheMatrix() {
        DMatrixRMaj dense = new DMatrixRMaj(DENSE);

        assertThat(FILTER.apply(X))
                .containsExactly(CommonOps_DDRM.mult(dense, new DMatrixRMaj(X), null).data, within(1e-12));
        assertThat(IntStream.range(0, 6)
                        .mapToDouble(frame -> FILTER.transposed(X, frame))
                        .toArray())
                .containsExactly(CommonOps_DDRM.multTransA(dense, new DMatrixRMaj(X), null).data, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "5", "0 1 2", "1 4", "2 3 5", "0 1 2 3 4 5"})
    void itSolvesTheNormalEquationsOfTheGaps(String frames) {
        int[] gaps =
                Arrays.stream(frames.split(" ")).mapToInt(Integer::parseInt).toArray();
        DMatrixRMaj columns = CommonOps_DDRM.extract(
                new DMatrixRMaj(DENSE), IntStream.range(0, 6).toArray(), 6, gaps, gaps.length, null);
        double[] solution = Arrays.copyOf(X, gaps.length);
        double[] x = CommonOps_DDRM.multTransA(
                        columns, CommonOps_DDRM.mult(columns, new DMatrixRMaj(solution), null), null)
                .data;

        new GapSystem(FILTER, gaps, 6).solve(x, 0);

        assertThat(x).containsExactly(solution, within(1e-9));
    }
}
