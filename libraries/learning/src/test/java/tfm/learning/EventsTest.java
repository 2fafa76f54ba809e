package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.History;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/** Eight gauges along a river, which follow the weather and the one above them, meet what no training frame held. */
class EventsTest {
    private static final int GAUGES = 8;
    private static final int FITTED = 1200;
    private static final int ORIGIN = FITTED + 60;
    private static final int HIT = 3;
    private static final Simulated RIVER = river();
    private static final float DEVIATION =
            (float) Moments.ofColumn(RIVER.history().frames().toArray(float[][]::new), HIT)
                    .deviation();
    private static final Map<String, Model> MODELS =
            Map.of("linear", RIVER.linear(FITTED), "whole", RIVER.fit(null, RIVER.split(FITTED)));

    /** The network's own unevenness is allowed for: a fiftieth of the rise, and a third of a deviation. */
    @ParameterizedTest
    @ValueSource(strings = {"linear", "whole"})
    void aForecastNeverFallsBackAsTheLastReadingsRise(String model) {
        Random random = new Random(1);
        for (int trial = 0; trial < 24; trial++) {
            int origin = FITTED + 20 + random.nextInt(200);
            int gauge = random.nextInt(GAUGES);
            int raised = 1 + trial % 6;
            float highest = Float.NEGATIVE_INFINITY;
            for (double rise = 2 * DEVIATION; rise <= 1000 * DEVIATION; rise *= 1.2) {
                double by = rise;
                float next = forecast(
                                model,
                                origin,
                                (row, i) -> read(row, i) + (i == gauge && row >= origin - raised ? by : 0))
                        .point()[0][gauge];
                assertThat(next).as("%d readings raised by %.1f", raised, rise).isGreaterThan((float)
                        (highest - rise / 50 - DEVIATION / 3));
                highest = Math.max(highest, next);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"linear, 12", "linear, -500", "whole, 12", "whole, 100000"})
    void aSecondReadingSettlesAStepAndTheOthersHardlyNotice(String model, int deviations) {
        Scenarios calm = forecast(model, ORIGIN, EventsTest::read);
        Scenarios stepped = forecast(
                model, ORIGIN, (row, i) -> read(row, i) + (i == HIT && row >= ORIGIN - 2 ? deviations * DEVIATION : 0));

        assertThat(stepped.point()[0][HIT])
                .isCloseTo((float) read(ORIGIN - 1, HIT) + deviations * DEVIATION, within(DEVIATION));
        assertThat(stepped.doubted()).isEmpty();
        assertThat(others(stepped)).containsExactly(others(calm), within(DEVIATION / 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "whole"})
    void aLoneWildReadingIsDoubtedAndOnlyTheUpperQuantilesFollowIt(String model) {
        Scenarios calm = forecast(model, ORIGIN, EventsTest::read);
        Simulated.Formula spike = (row, i) -> read(row, i) + (i == HIT && row == ORIGIN - 1 ? 200 * DEVIATION : 0);
        Scenarios spiked = forecast(model, ORIGIN, spike);

        assertThat(calm.doubted()).isEmpty();
        assertThat(spiked.doubted()).containsExactly(HIT);
        assertThat(spiked.point()[0][HIT] - calm.point()[0][HIT]).isBetween(0f, 5 * DEVIATION);
        assertThat(spiked.quantiles(List.of(0.95))[0][0][HIT] - calm.point()[0][HIT])
                .isGreaterThan(100 * DEVIATION);
        assertThat(forecast(model, ORIGIN + 1, spike).point()[0])
                .as("once the next reading is ordinary again")
                .containsExactly(forecast(model, ORIGIN + 1, EventsTest::read).point()[0], within(DEVIATION / 2));
    }

    @Test
    void theWholeModelHasItsNetwork() {
        assertThat(MODELS.get("whole").switchedOff()).doesNotContain(Part.NETWORK);
    }

    @Test
    void aJumpThatTheNeighborsShareIsBelieved() {
        Scenarios wave =
                forecast("whole", ORIGIN, (row, i) -> read(row, i) + (row == ORIGIN - 1 ? 200 * DEVIATION : 0));

        assertThat(wave.doubted()).isEmpty();
        assertThat(wave.point()[0][HIT]).isGreaterThan(100 * DEVIATION);
    }

    @Test
    void aContextTenTimesAsLargeGivesAForecastTenTimesAsLarge() {
        List<float[][][]> bands = Stream.of(1000, 10_000)
                .map(factor -> forecast(
                                "whole",
                                ORIGIN,
                                (row, i) -> read(row, i) * (i == HIT && row >= ORIGIN - 12 ? factor : 1))
                        .quantiles(List.of(0.1, 0.9)))
                .toList();

        assertThat(bands.get(1)[1][2][HIT] / bands.get(0)[1][2][HIT]).isCloseTo(10, within(0.1f));
        assertThat((bands.get(1)[1][2][HIT] - bands.get(1)[0][2][HIT])
                        / (bands.get(0)[1][2][HIT] - bands.get(0)[0][2][HIT]))
                .isCloseTo(10, within(0.5f));
    }

    @Test
    void theBandWidensWithinThreeNoisyReadings() {
        Function<Simulated.Formula, Float> width = formula -> {
            float[][][] band = forecast("whole", ORIGIN, formula).quantiles(List.of(0.1, 0.9));
            return band[1][0][HIT] - band[0][0][HIT];
        };

        assertThat(width.apply(EventsTest::read)).isLessThan(3 * DEVIATION);
        assertThat(width.apply((row, i) ->
                        read(row, i) + (i == HIT && row >= ORIGIN - 3 ? (row % 2 * 2 - 1) * 6 * DEVIATION : 0)))
                .as("it swings by 12 deviations")
                .isGreaterThan(10 * DEVIATION);
    }

    private static float[] others(Scenarios forecast) {
        return Tensor.floats(GAUGES - 1, i -> forecast.point()[0][i < HIT ? i : i + 1]);
    }

    private static double read(int row, int gauge) {
        return RIVER.history().frame(row)[gauge];
    }

    private static Scenarios forecast(String model, int origin, Simulated.Formula formula) {
        History changed = new MappedHistory(
                RIVER.history(), (row, frame) -> Tensor.floats(GAUGES, i -> formula.at((int) row, i)));
        return MODELS.get(model).forecaster().forecast(RIVER.stream().definition(), new Origin(changed, origin), 0, 1);
    }

    /** Rain comes in spells, and high water is rough and runs off faster, which leaves the network something to learn. */
    private static Simulated river() {
        Random random = new Random(1);
        double[][] levels = new double[FITTED + 301][GAUGES];
        for (int row = 1; row < levels.length; row++) {
            double[] last = levels[row - 1];
            double rain = random.nextExponential() * (last[0] > 2 ? 1.5 : 0.3);
            Arrays.setAll(
                    levels[row],
                    i -> (0.7 - 0.1 * Math.tanh(last[i] / 10)) * last[i]
                            + 0.2 * last[Math.max(0, i - 1)]
                            + 0.5 * rain
                            + (last[i] > 2 ? 0.6 : 0.05) * random.nextGaussian());
        }
        return Simulated.of(
                1,
                GAUGES,
                "period: 1d\nforecast: {context: 12, horizon: 4, seasons: []}\nflow: {steps: 0, training: {width: 16, batch: 32, iterations: 200}}",
                FITTED + 300,
                (row, i) -> 50 + levels[row + 1][i]);
    }
}
