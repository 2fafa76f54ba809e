package tfm.core.forecast.dependence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class CopulaTest {
    /** The two modes are orthonormal under the masses. */
    @Test
    void underUnequalMassesTheCovarianceIsACorrelationMatrix() {
        Basis basis = Basis.of(
                new double[] {0, 1},
                Collections.nCopies(2, HodgePart.GRADIENT),
                Tensor.matrix(2, 2, new float[] {0.6f / 0.5f, 0.8f / 0.5f, 0.8f / 2, -0.6f / 2}),
                new double[] {0.25, 4});
        SignalStream stream =
                new SignalStream(Fixtures.definition("period: 5m\nforecast: {horizon: 1}"), Fixtures.path(2), basis);
        Tensor errors = new Noise(1).tensor(2, 200, 1).map(error -> error + 1);
        Copula copula = Copula.of(stream, ResidualStatistics.of(basis, List.of(errors)), null);

        Tensor covariance = copula.covariance(new Tensor(2, 2, 1, new float[] {1, 0, 0, 1}));

        assertThat(covariance.get(0, 0, 0)).isCloseTo(1, within(1e-4f));
        assertThat(covariance.get(1, 1, 0)).isCloseTo(1, within(1e-4f));
        assertThat(covariance.get(0, 1, 0)).isCloseTo(covariance.get(1, 0, 0), within(1e-4f));
    }
}
