package tfm.core.forecast.dependence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Fixtures;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

class WhiteningTest {
    /** Weighted by the roots of the masses, the modes are (0.6, 0.8) and (0.8, −0.6). */
    @Test
    void underUnequalMassesTheCovarianceIsTheCorrelationOfTheWeightedModes() {
        Basis basis = Basis.of(
                new double[] {0, 1},
                Collections.nCopies(2, HodgePart.GRADIENT),
                Tensor.matrix(2, 2, new float[] {0.6f / 0.5f, 0.8f / 0.5f, 0.8f / 2, -0.6f / 2}),
                new double[] {0.25, 4});
        Whitening whitening =
                new Whitening(basis, null, Tensor.of(1, 1, 1, i -> 1), new Tensor(2, 1, 1, new float[] {2, 1}), null);
        float correlation = (float) ((4 * 0.48 - 0.48) / Math.sqrt((4 * 0.36 + 0.64) * (4 * 0.64 + 0.36)));

        assertThat(whitening
                        .covariance(new Tensor(2, 2, 1, new float[] {1, 0, 0, 1}))
                        .toArray())
                .containsExactly(new float[] {1, correlation, correlation, 1}, within(1e-4f));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 9})
    void theStateOfSomeScoresGivesThoseScores(int modes) {
        SignalStream stream = SignalStream.of(
                StreamDefinition.parse("{name: a, domain: {edges: e, modes: " + modes
                        + "}, channels: 2, period: 1h, forecast: {horizon: 3}}"),
                Fixtures.path(9));
        Whitening whitening = Fixtures.randomGaussian(stream).trained();
        Tensor scores = new Noise(1).tensor(18, 2, 3);

        try (ArrayOps ops = ArrayOps.open()) {
            assertThat(whitening.scores(ops, whitening.states().apply(scores)).toArray())
                    .containsExactly(scores.toArray(), within(1e-4f));
        }
    }
}
