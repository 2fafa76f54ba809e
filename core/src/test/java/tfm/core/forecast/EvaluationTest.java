package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

class EvaluationTest {
    private final SignalStream stream = Fixtures.stream(2, "period: 5m\nforecast: {horizon: 1}");

    /** Says 4 for both elements, with the members 1, 2, 4 and 8. */
    private final Forecaster fixed = (origin, members, noise) ->
            new Scenarios(new float[][] {{4, 4}}, new float[][][] {{{8, 8}}, {{1, 1}}, {{4, 4}}, {{2, 2}}});

    @Test
    void scoresOnlyWhatWasObserved() {
        Evaluation.Scores scores = Evaluation.score(stream.definition(), fixed, before(3, Float.NaN))
                .orElseThrow();

        assertThat(scores.mae()).isEqualTo(1);
        assertThat(scores.crps()).isCloseTo(1.0 / 3, within(1e-12));
        assertThat(scores.coverage()).isEqualTo(1);
    }

    @Test
    void anEmptyFrameHasNoScore() {
        assertThat(Evaluation.score(stream.definition(), fixed, before(Float.NaN, Float.NaN)))
                .isEmpty();
    }

    @Test
    void aTruthTwiceAsFarAsTheBandNeedsTwiceTheSpread() {
        assertThat(Evaluation.stretchToCover(stream.definition(), fixed, before(12, -2)))
                .containsExactly(2);
    }

    @Test
    void quantilesUseThePlottingPosition() {
        Scenarios scenarios = fixed.draw(before(0, 0).get(0), 4, new Noise(0));

        // Four members stand at 20%, 40%, 60% and 80%.
        assertThat(Arrays.stream(scenarios.quantiles(List.of(0.05, 0.4, 0.7, 0.95)))
                        .map(level -> level[0][0]))
                .containsExactly(1f, 2f, 6f, 8f);
    }

    private List<Origin> before(float... truth) {
        return List.of(new Origin(Fixtures.after(stream, truth).history(), 0));
    }
}
