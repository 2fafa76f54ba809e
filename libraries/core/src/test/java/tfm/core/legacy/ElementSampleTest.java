package tfm.core.legacy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

class ElementSampleTest {
    private static final int PATH = 30_000;
    private static final int MODES = 40;

    /** A long path with its cosines, and a lone node that has a mode to itself. */
    private final Basis basis = Basis.of(
            new double[MODES],
            Collections.nCopies(MODES, HodgePart.GRADIENT),
            Tensor.of(
                    1,
                    PATH + 1,
                    MODES,
                    i -> i / MODES == PATH || i % MODES == 0
                            ? (i == PATH * MODES ? 1 : 0)
                            : cosine(i / MODES, i % MODES)),
            null);

    private final ElementSample sample = ElementSample.of(basis);
    private final Tensor coefficients = new Noise(1).tensor(MODES, 1, 1);

    @Test
    void aFewElementsTellAllCoefficientsOfASmoothSignal() {
        assertThat(sample.elements()).hasSizeBetween(4500, 5500).contains(PATH);
        assertThat(recovered(0)).containsExactly(coefficients.data(), within(1e-3f));
    }

    /** Least squares on 5,000 of 30,000 values has an error of √6 times the noise. */
    @Test
    void whatLiesOutsideTheModesAveragesOut() {
        assertThat(recovered(0.01)).containsExactly(coefficients.data(), within(4 * 0.0245f));
    }

    @Test
    void aSmallDomainKeepsAllItsElements() {
        assertThat(ElementSample.of(Fixtures.basis(Fixtures.path(4), 2)).elements())
                .containsExactly(0, 1, 2, 3);
    }

    private float[] recovered(double roughness) {
        Noise noise = new Noise(2);
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor frame = ops.mix(basis.synthesis(), coefficients).map(value -> value + roughness * noise.next());
            return ops.mix(sample.analysis(), ops.select(frame, sample.elements()))
                    .toArray();
        }
    }

    private static double cosine(int node, int mode) {
        return Math.sqrt(2.0 / PATH) * Math.cos(Math.PI * mode * (node + 0.5) / PATH);
    }
}
