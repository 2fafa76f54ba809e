package tfm.core.distance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;

class SetScoresTest {
    private final Noise noise = new Noise(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 6})
    void theCorrelationsOfTwoSetsDifferByTheirRootMeanSquare(int copies) {
        // Two kinds of column have the correlation 1 in one set and −0.5 in the other, which is half of all entries.
        Function<float[][], float[][]> widened = rows -> Arrays.stream(rows)
                .map(row -> Tensor.floats(2 * copies, i -> row[i % 2]))
                .toArray(float[][]::new);

        assertThat(CorrelationDistance.of(
                        widened.apply(new float[][] {{1, 10}, {2, 20}, {3, 30}}),
                        widened.apply(new float[][] {{1, 3}, {2, 1}, {3, 2}})))
                .isCloseTo(1.5 / Math.sqrt(2), within(1e-5));
    }

    @Test
    void theClassifierCannotTellOneDistributionFromItself() {
        assertThat(TwoSampleClassifier.auc(normal(1500, 0), normal(900, 0))).isCloseTo(0.5, within(0.04));
        assertThat(TwoSampleClassifier.auc(new float[60][3], new float[60][3])).isEqualTo(0.5);
        assertThat(TwoSampleClassifier.auc(normal(47, 0), normal(900, 0))).isNaN();
    }

    @Test
    void theClassifierSeesAShiftAsWellAsTheBestOneCould() {
        // Means that lie 2 apart give Φ(2 / √2).
        assertThat(TwoSampleClassifier.auc(normal(3000, 2 / Math.sqrt(20)), normal(3000, 0)))
                .isCloseTo(0.921, within(0.02));
    }

    @Test
    void theClassifierSeesFramesOfUnequalSizeBehindAnEqualCovariance() {
        float[][] bursts = normal(1500, 0);
        Arrays.setAll(bursts, row -> Tensor.floats(20, i -> bursts[row][i] * Math.sqrt(row % 2 == 0 ? 0.2 : 1.8)));

        assertThat(TwoSampleClassifier.auc(normal(1500, 0), bursts)).isGreaterThan(0.8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.5, 4})
    void anEntropicPlanOfTwoPairsHasItsClosedForm(double epsilon) {
        // The plan [[p, 1 − p], [1 − p, p]] has the odds p² / (1 − p)² = exp((c01 + c10 − c00 − c11) / ε).
        double kept = 1 / (1 + Math.exp(-(103 + 2 - 100 - 4) / epsilon / 2));

        double[][] plan = EntropicTransport.plan(new double[][] {{100, 103}, {2, 4}}, epsilon);

        assertThat(new double[] {plan[0][0], plan[1][1]}).containsExactly(new double[] {kept, kept}, within(0.025));
    }

    private float[][] normal(int count, double mean) {
        return noise.tensor(1, count, 20).map(value -> value + mean).items();
    }
}
