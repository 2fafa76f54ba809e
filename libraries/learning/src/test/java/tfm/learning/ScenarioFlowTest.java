package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Backtest;
import tfm.core.score.Trait;
import tfm.core.stream.SignalStream;

/** Sixteen elements that fade toward 0. Real paths are calm but for a rare jump, while Gaussian ones of the same covariance all zigzag. */
class ScenarioFlowTest {
    private static final String SETTINGS =
            "period: 1h\nforecast: {context: 4, horizon: 6, seasons: []}\nflow: {training: {width: 16, batch: 16, learningRate: 0.01, iterations: %d}}";

    @ParameterizedTest
    @ValueSource(ints = {16, 3})
    void theFlowIsKeptWherePathsJumpAndARefitGoesOnFromIt(int modes) {
        Simulated world = world(0.08, modes, 600);
        Model model = world.fit(null, world.split(1500));
        Model refitted = world(0.08, modes, 5).fit(model, world.split(1520));

        assertThat(List.of(model, refitted)).allSatisfy(one -> {
            Backtest backtest = backtest(world, one);
            assertThat(backtest.scenarios().crps(Trait.ROUGHNESS))
                    .isLessThan(0.9 * backtest.gaussian().crps(Trait.ROUGHNESS));
            assertThat(backtest.scenarios().worstRatio(backtest.gaussian())).isLessThan(1.03);
        });
    }

    @Test
    void gaussianErrorsKeepTheGaussian() {
        Simulated world = world(1, 16, 200);
        Model model = world.fit(null, world.split(1500));

        assertThat(model.switchedOff()).contains(Part.FLOW);
        assertThat(backtest(world, model).scenarios().traits().values())
                .hasSize(7)
                .allSatisfy(score -> assertThat(score.coverage()).isBetween(0.85, 0.95));
    }

    /** An element jumps with a chance at each step, and its jumps have the variance 1 in all. */
    private static Simulated world(double chance, int modes, int iterations) {
        Random random = new Random(1);
        double[] last = new double[16];
        Simulated whole = Simulated.of(
                4,
                4,
                SETTINGS.formatted(iterations),
                2000,
                (row, i) -> last[i] = 0.9 * last[i]
                        + 0.2 * random.nextGaussian()
                        + (random.nextDouble() < chance ? random.nextGaussian() / Math.sqrt(chance) : 0));
        return new Simulated(
                SignalStream.of(
                        StreamDefinition.parse(
                                whole.stream().definition().toJson(), Map.of("domain.modes", "" + modes)),
                        whole.stream().domain()),
                whole.history());
    }

    private static Backtest backtest(Simulated world, Model model) {
        return Backtest.run(world.stream(), model.forecaster(), world.origins(1520, 3), Origin::slot, Progress.SILENT);
    }
}
