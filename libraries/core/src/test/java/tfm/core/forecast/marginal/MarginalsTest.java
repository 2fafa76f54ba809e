package tfm.core.forecast.marginal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

class MarginalsTest {
    /** From a table of the normal distribution. */
    private static final float[] NORMAL = {
        -2.32635f, -1.64485f, -1.03643f, -0.52440f, 0, 0.52440f, 1.03643f, 1.64485f, 2.32635f
    };

    @Test
    void theKnotsOfANormalDistributionGiveItBackAlsoBeyondTheOuterOnes() {
        Marginals marginals = normal("", 10, 2);

        for (float score : new float[] {-4, -1.2f, 0, 0.1f, 3.5f}) {
            assertThat(marginals.at(0, 0, score)).isCloseTo(10 + 2 * score, within(1e-3f));
            assertThat(marginals.score(0, 0, 10 + 2 * score, 0)).isCloseTo(score, within(1e-3f));
        }
        assertThat(marginals.spread(0, 0)).isCloseTo(2 * 0.798f, within(0.01f));
    }

    @Test
    void theScoresOfCountsThatAreMostlyZeroAreStandardNormal() {
        Marginals marginals = normal("counts: true", -0.5f, 1.5f);
        Random random = new Random(1);

        double[] scores = DoubleStream.generate(() -> Math.max(0, Math.rint(-0.5 + 1.5 * random.nextGaussian())))
                .limit(20_000)
                .map(count -> marginals.score(0, 0, (float) count, (float) random.nextGaussian()))
                .sorted()
                .toArray();

        assertThat(Tensor.floats(Knots.COUNT, knot -> scores[(int) (Knots.level(knot) * scores.length)]))
                .containsExactly(NORMAL, within(0.06f));
    }

    @Test
    void aWiderSpreadKeepsTheShareOfZeros() {
        Marginals wider = normal("counts: true", -0.5f, 1).stretched(new float[] {3}, new float[] {1});

        assertThat(wider.at(0, 0, 1)).isCloseTo(0.5f, within(1e-3f));
        assertThat(wider.at(0, 0, 2)).isCloseTo(3.5f, within(1e-3f));
    }

    private static Marginals normal(String settings, float mean, float deviation) {
        return new Marginals(
                Fixtures.definition(settings).kind(),
                new Scaling(new float[] {mean}, new float[] {deviation}),
                new int[] {0},
                new Tensor(1, 1, Knots.COUNT, NORMAL),
                new int[0]);
    }
}
