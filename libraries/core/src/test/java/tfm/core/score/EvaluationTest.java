package tfm.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class EvaluationTest {
    private final SignalStream stream = Fixtures.stream(2, "period: 5m\nforecast: {horizon: 1}");

    /** Says 4 for both elements, with the members 1, 2, 4 and 8. */
    private final Forecaster fixed = (origin, members, noise) ->
            new Scenarios(new float[][] {{4, 4}}, new float[][][] {{{8, 8}}, {{1, 1}}, {{4, 4}}, {{2, 2}}});

    @Test
    void scoresOnlyWhatWasObserved() {
        Scores scores = Evaluation.score(stream.definition(), fixed, before(3, Float.NaN))
                .orElseThrow();

        assertThat(scores.mae()).isEqualTo(1);
        assertThat(scores.crps()).isCloseTo(1.0 / 3, within(1e-12));
        assertThat(scores.coverage()).isEqualTo(1);
    }

    @Test
    void rmseWeighsTheLargerError() {
        assertThat(Evaluation.score(stream.definition(), fixed, before(3, 11))
                        .orElseThrow()
                        .rmse())
                .isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.9126", "0, 1"})
    void jointGainIsThatOfTheGaussianFormula(double correlation, double gain) {
        // For a sum of deviation s, a forecast of deviation f has the mean CRPS (sqrt(2 (s² + f²)) − f) / sqrt(π).
        // Four equal values have s = f = 4. Shuffled, f = 2, and the members' mean strays by a variance of 12 / 32
        // more.
        Noise noise = new Noise(1);
        Supplier<float[]> draw = () -> {
            float common = noise.next();
            return Tensor.floats(4, i -> correlation * common + (1 - correlation) * noise.next());
        };
        Errors errors = new Errors();
        for (int i = 0; i < 8000; i++) {
            errors.add(
                    new StepForecast(
                            new float[4], Stream.generate(draw).limit(32).toArray(float[][]::new)),
                    draw.get());
        }

        assertThat(errors.scores().orElseThrow().jointGain()).isCloseTo(gain, within(0.015));
        assertThat(errors.scores().orElseThrow().coverage()).isCloseTo(0.9, within(0.01));
    }

    @Test
    void anEmptyFrameHasNoScore() {
        assertThat(Evaluation.score(stream.definition(), fixed, before(Float.NaN, Float.NaN)))
                .isEmpty();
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
