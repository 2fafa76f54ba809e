package tfm.learning.forecast.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.diag;
import static org.ejml.dense.row.CommonOps_DDRM.extract;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.solve;

import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RidgeTest {
    private static final int ROWS = 100;

    private final Random random = new Random(1);
    private final DMatrixRMaj x = random(ROWS, 4);
    private final DMatrixRMaj y = add(mult(x, random(4, 2), null), random(ROWS, 2), null);

    /** The reference solves each fold's normal equations anew, without the two rows on each side of it. */
    @ParameterizedTest
    @CsvSource({"true, 1e-9", "false, 1e-3"})
    void theErrorsAndWeightsAreThoseOfAFitWithoutEachFold(boolean exact, double tolerance) {
        Ridge ridge = new Ridge(
                row -> x.get2DData()[row],
                row -> y.get2DData()[row],
                IntStream.range(0, ROWS).toArray(),
                Folds.fifths(ROWS, 3),
                exact ? Ridge::exactly : Ridge::quickly);
        double penalty = 0.3 * Math.pow(NormOps_DDRM.normF(x), 2) / 4;
        double error = 0;
        for (int fold = 0; fold < 5; fold++) {
            int first = 20 * fold;
            // The folds go round, so the last two origins count as next to the first fold.
            DMatrixRMaj kept = mult(
                    diag(IntStream.range(0, ROWS)
                            .mapToDouble(row ->
                                    (row >= first - 2 && row < first + 22) || (first == 0 && row >= ROWS - 2) ? 0 : 1)
                            .toArray()),
                    x,
                    null);
            DMatrixRMaj weights = new DMatrixRMaj(4, 2);
            solve(add(multTransA(kept, x, null), penalty, identity(4), null), multTransA(kept, y, null), weights);
            DMatrixRMaj misses = add(mult(x, weights, null), -1, y, null);
            error += Math.pow(NormOps_DDRM.normF(extract(misses, first, first + 20, 0, 2)), 2);

            assertThat(ridge.weights(0.3).get(fold).data).containsExactly(weights.data, within(tolerance));
        }

        assertThat(ridge.error(0.3)).isCloseTo(error, within(tolerance));
    }

    private DMatrixRMaj random(int rows, int columns) {
        return RandomMatrices_DDRM.rectangle(rows, columns, -1, 1, random);
    }
}
