package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.FlowForecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;
import tfm.core.score.Evaluation;
import tfm.core.score.Scores;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** One model, which is never refitted, on simulated days that differ from those it learned from. {@code -Dtfm.full} adds the network to the linear parts, and prints the manual's figures. */
class ChangingWorldTest {
    private static final boolean FULL = System.getProperty("tfm.full") != null;
    private static final int DAY = 288;
    private static final int FITTED = 14 * DAY;
    private static final int END = FITTED + 8 * DAY;
    private static final SignalStream STREAM = RoadSimulator.stream(StreamDefinition.parse("""
            name: test
            domain: {edges: unused.csv}
            period: 5m
            forecast: {seasons: [1d]}
            flow: {steps: 2, training: {width: 32, batch: 12, iterations: 1500}}
            """));
    private static final List<List<Integer>> INCIDENTS = new ArrayList<>();
    private static final float[][] FRAMES = simulate();
    private static final FlowForecaster FORECASTER = fit().forecaster();

    @ParameterizedTest
    @CsvSource({"1, -25, 1", "0.6, 0, 1", "1, 500, 1", "1, 30, 3"})
    void coverageIsBackWithinADayOfALastingShift(float factor, float offset, int everyNth) {
        ArrayHistory shifted = changed((sensor, value) -> sensor % everyNth == 0 ? factor * value + offset : value);

        Scores scores = score(origins(shifted, FITTED + DAY / 2, FITTED + DAY, 3));

        System.out.printf("Coverage %.3f after a shift by x%s %+.0f%n", scores.coverage(), factor, offset);
        assertThat(scores.coverage()).isGreaterThan(0.85);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void theSpreadFollowsSensorsThatTurnNoisy(int everyNth) {
        Noise noise = new Noise(1);
        ArrayHistory noisy = changed((sensor, value) -> sensor % everyNth == 0 ? value + 12 * noise.next() : value);

        Scores scores = score(origins(noisy, FITTED + DAY / 2, FITTED + DAY, 3));

        assertThat(scores.coverage()).isBetween(0.86, 0.95);
    }

    @Test
    void incidentsStandOutAndNameTheirSensor() {
        ArrayHistory history = Traffic.history(FRAMES);
        Map<Instant, Anomaly> anomalies = Backtest.run(
                        STREAM, FORECASTER, origins(history, FITTED, END, 1), Origin::slot, Progress.SILENT)
                .diagnosis()
                .anomalies();
        List<Double> during = new ArrayList<>();
        List<Double> otherwise = new ArrayList<>();
        List<Boolean> named = new ArrayList<>();
        anomalies.forEach((time, anomaly) -> {
            int row = (int) history.grid().slot(time);
            (INCIDENTS.get(row).isEmpty() ? otherwise : during).add(anomaly.score());
            if (!INCIDENTS.get(row).isEmpty() && INCIDENTS.get(row - 1).isEmpty()) {
                named.add(!Collections.disjoint(anomaly.suspects(), INCIDENTS.get(row)));
            }
        });

        double auc = during.stream()
                        .mapToDouble(high ->
                                otherwise.stream().filter(low -> low < high).count())
                        .average()
                        .orElseThrow()
                / otherwise.size();

        System.out.printf(
                "AUC %.3f over %d frames with an incident and %d without%n", auc, during.size(), otherwise.size());
        assertThat(auc).isGreaterThanOrEqualTo(0.95);
        assertThat(Collections.frequency(named, true)).isGreaterThan(named.size() * 3 / 4);
    }

    private static Model fit() {
        Split split = Split.of(
                STREAM.definition().requireForecast(), List.of(Traffic.history(Arrays.copyOf(FRAMES, FITTED))));
        return FULL
                ? Devices.learner().forecaster(STREAM, split, Duration.ZERO, 1, Progress.SILENT)
                : Learner.linearForecaster(STREAM, split);
    }

    private static float[][] simulate() {
        RoadSimulator simulator = new RoadSimulator(1);
        float[][] frames = new float[END][];
        for (int row = 0; row < END; row++) {
            frames[row] = simulator.next();
            INCIDENTS.add(simulator.incidents());
        }
        return frames;
    }

    private static ArrayHistory changed(BiFunction<Integer, Float, Float> change) {
        return Traffic.history(IntStream.range(0, END)
                .mapToObj(row -> row < FITTED
                        ? FRAMES[row]
                        : Tensor.floats(48, sensor -> change.apply(sensor, FRAMES[row][sensor])))
                .toArray(float[][]::new));
    }

    private static List<Origin> origins(ArrayHistory history, int from, int to, int step) {
        return IntStream.iterate(from, row -> row < to, row -> row + step)
                .mapToObj(row -> new Origin(history, row))
                .toList();
    }

    private static Scores score(List<Origin> origins) {
        return Evaluation.score(STREAM.definition(), FORECASTER, origins).orElseThrow();
    }
}
