package tfm.core.score;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.flow.Noise;
import tfm.core.forecast.StepForecast;
import tfm.core.tensor.Tensor;

class AnomalyTest {
    private static final int VALUES = 100;

    private final Noise noise = new Noise(1);

    @Test
    void framesThatTheForecastsExpectedScoreLowAtAnyHorizon() {
        for (int horizon : List.of(1, 100)) {
            // A random walk, seen from each of the frames before it.
            List<StepForecast> stepForecasts = new ArrayList<>();
            float[] position = new float[VALUES];
            for (int step = 1; step <= horizon; step++) {
                float[] before = position;
                position = Tensor.floats(VALUES, i -> before[i] + noise.next());
                stepForecasts.add(stepForecast(position, Math.sqrt(step)));
            }

            assertThat(Anomaly.of(stepForecasts, new float[VALUES], false, new float[0])
                            .orElseThrow()
                            .score())
                    .isBetween(0.0, 0.05);
        }
    }

    @Test
    void valuesFarOffAreNamedTheWorstFirst() {
        Anomaly anomaly = of(i -> i == 7 ? -60 : i == 3 ? 20 : i == 9 ? Double.NaN : noise.next());

        assertThat(anomaly.score()).isBetween(0.8, 1.0);
        assertThat(anomaly.suspects()).containsExactly(7, 3);
    }

    @Test
    void manyValuesCountForMoreThanOneAsFarOff() {
        assertThat(of(i -> 6).score()).isGreaterThan(Anomaly.ALARM);
        assertThat(of(i -> i == 0 ? 6 : noise.next()).score()).isLessThan(0.05);
    }

    @Test
    void aForecastWithoutSpreadRaisesNoAlarm() {
        List<StepForecast> sure = List.of(stepForecast(new float[VALUES], 0));

        assertThat(Anomaly.of(sure, Tensor.floats(VALUES, i -> i == 5 ? 1e18 : 0), false, new float[0]))
                .hasValue(new Anomaly(0, List.of()));
        assertThat(Anomaly.of(sure, Tensor.floats(VALUES, i -> Double.NaN), false, new float[0]))
                .isEmpty();
    }

    @Test
    void anOrdinaryErrorAfterACalmSpellRaisesNoAlarm() {
        List<StepForecast> lulled = List.of(stepForecast(new float[VALUES], 0.01));
        float[] frame = Tensor.floats(VALUES, i -> i < 3 ? 2 : 0);

        assertThat(Anomaly.of(lulled, frame, false, Tensor.floats(VALUES, i -> 1))
                        .orElseThrow()
                        .score())
                .isLessThan(0.05);
        assertThat(Anomaly.of(lulled, frame, false, Tensor.floats(VALUES, i -> 0.01))
                        .orElseThrow()
                        .score())
                .isGreaterThan(0.9);
    }

    private Anomaly of(IntToDoubleFunction frame) {
        return Anomaly.of(
                        List.of(stepForecast(new float[VALUES], 1)), Tensor.floats(VALUES, frame), false, new float[0])
                .orElseThrow();
    }

    private StepForecast stepForecast(float[] point, double deviation) {
        return new StepForecast(
                point,
                Stream.generate(() -> Tensor.floats(VALUES, i -> point[i] + deviation * noise.next()))
                        .limit(32)
                        .toArray(float[][]::new));
    }
}
