package tfm.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class BacktestTest {
    /** Two elements that count 0, 1, 2, 3 and start again, every hour. */
    private final SignalStream stream = Fixtures.stream(2, "period: 15m\nforecast: {horizon: 6, seasons: [1h]}");

    private final History history = Fixtures.after(
                    stream,
                    IntStream.range(0, 40)
                            .mapToObj(t -> new float[] {t % 4, t % 4})
                            .toArray(float[][]::new))
            .history();

    /** Right about the first element, and 2 too high on the second. */
    private final Forecaster biased = (origin, members, noise) -> {
        float[][] point = IntStream.range(0, 6)
                .mapToObj(step -> Tensor.floats(2, i -> (origin.slot() + step) % 4 + 2 * i))
                .toArray(float[][]::new);
        return new Scenarios(point, Collections.nCopies(members, point).toArray(float[][][]::new));
    };

    @Test
    void scoresEachStepBesideBothBaselines() {
        Backtest backtest = run(20, 28);

        assertThat(backtest.model().all()).isEqualTo(new Scores(1, Math.sqrt(2), 1, 0.5, 1));
        assertThat(backtest.baselines().get("last-value").steps().values())
                .extracting(Scores::mae)
                .containsExactly(1.5, 2.0, 1.5, 0.0, 1.5, 2.0);
        assertThat(backtest.baselines().get("seasonal-1h").all().mae()).isZero();
        assertThat(backtest.diagnosis().errors()).containsExactly(0, 2);
        assertThat(backtest.diagnosis().coverages()).containsOnly(0.5);
        assertThat(backtest.diagnosis().anomalies().keySet())
                .containsExactly(
                        history.grid().time(25),
                        history.grid().time(26),
                        history.grid().time(27));
    }

    @Test
    void stepsPastTheLastFrameAreLeftOut() {
        assertThat(run(38, 41).model().steps()).containsOnlyKeys(1, 2);
        assertThatThrownBy(() -> run(40, 41))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nothing to score");
    }

    private Backtest run(int from, int to) {
        return Backtest.run(
                stream,
                biased,
                IntStream.range(from, to)
                        .mapToObj(slot -> new Origin(history, slot))
                        .toList(),
                Origin::slot,
                Progress.SILENT);
    }
}
