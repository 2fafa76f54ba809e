package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Progress;
import tfm.core.definition.HolidaySettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Backtest;

/** The profiles and the linear drift alone, on series whose best forecast is known. */
class LinearForecasterTest {
    /** The mean absolute value of standard normal noise. */
    private static final double NOISE = Math.sqrt(2 / Math.PI);

    private final Random random = new Random(1);

    @Test
    void eachModeOfADiffusionGetsItsOwnRate() {
        // Each value becomes the mean of its neighbors on a path, so smooth patterns last and jagged ones flip.
        double[][] state = new double[1501][30];
        for (int row = 1; row < state.length; row++) {
            double[] last = state[row - 1];
            Arrays.setAll(
                    state[row],
                    i -> 0.49 * (last[Math.max(0, i - 1)] + last[Math.min(29, i + 1)]) + random.nextGaussian());
        }
        Simulated world = Simulated.of(
                1, 30, "period: 1s\nforecast: {context: 2, horizon: 1}", 1500, (row, i) -> state[row + 1][i]);

        Model model = world.linear(1000);
        Backtest backtest =
                Backtest.run(world.stream(), model.forecaster(), world.origins(1000, 1), Origin::slot, Progress.SILENT);

        assertThat(model.forecaster().switchedOff()).containsExactly(Part.ACROSS, Part.NETWORK, Part.FLOW);
        assertThat(backtest.model().all().mae()).isLessThan(1.03 * NOISE);
        assertThat(backtest.parts().get(Part.AUTOREGRESSION).all().mae()).isGreaterThan(1.15 * NOISE);
        assertThat(backtest.model().all().coverage()).isBetween(0.87, 0.93);
        assertThat(backtest.baselines().get("linear")).isEqualTo(backtest.model());
    }

    @Test
    void anElementThatLeadsADistantOneIsFoundAcrossTheNetwork() {
        double[] leader =
                random.doubles(1001).map(uniform -> random.nextGaussian()).toArray();
        Simulated world = Simulated.of(
                1,
                6,
                "period: 1s\nforecast: {context: 3, horizon: 1}",
                1000,
                (row, i) -> i == 0 ? leader[row + 1] : i == 4 ? leader[row] : random.nextGaussian());

        Model model = world.linear(800);

        assertThat(Backtest.run(
                                world.stream(),
                                model.forecaster(),
                                world.origins(800, 1),
                                Origin::slot,
                                Progress.SILENT)
                        .diagnosis()
                        .errors()[4])
                .isLessThan(0.2 * NOISE);
    }

    @Test
    void aSilentElementDoesNotMisleadThoseThatMoveWithIt() {
        Simulated world = Simulated.of(
                1,
                3,
                "period: 1s\nforecast: {context: 4, horizon: 2}",
                320,
                (row, i) -> row >= 300 && i == 0 ? Double.NaN : 20 * Math.sin(row) + 0.1 * random.nextGaussian());
        Model model = world.linear(300);

        assertThat(model.forecaster().switchedOff()).doesNotContain(Part.MODES);
        assertThat(IntStream.range(301, 320))
                .allSatisfy(row -> assertThat(world.forecast(model, row).point()[0][2])
                        .isCloseTo((float) (20 * Math.sin(row)), within(0.5f)));
    }

    @Test
    void aClosureThatOutlastsTheContextIsForecastToLastLonger() {
        Simulated world = Simulated.of(
                1,
                3,
                "period: 1m\ncounts: true\nforecast: {context: 3, horizon: 24}",
                330,
                (row, i) -> row >= 300 && i == 0 ? 0 : 100 + random.nextInt(10));

        assertThat(world.forecast(world.linear(300), 330).point()[23][0]).isZero();
    }

    @Test
    void aBandPassedSignalIsContinuedAlmostExactlyAndAGapDoesNotBlowItUp() {
        double[] numbers = random.doubles(2 * 40 * 20).toArray();
        Simulated.Formula wave = (row, i) -> IntStream.range(0, 40)
                        .mapToDouble(k -> Math.sin((0.1 + numbers[80 * i + k]) * row + 7 * numbers[80 * i + 40 + k]))
                        .sum()
                / Math.sqrt(20);
        Simulated world = Simulated.of(
                4,
                5,
                "period: 2s\nforecast: {context: 16, horizon: 2}",
                700,
                (row, i) -> row == 680 ? Double.NaN : wave.at(row, i));
        Model model = world.linear(500);

        assertThat(world.forecast(model, 600).point()[1])
                .containsExactly(world.history().frame(601), within(0.02f));
        assertThat(world.forecast(model, 684).point()[0])
                .containsExactly(world.history().frame(684), within(1.5f));
    }

    @ParameterizedTest
    @CsvSource({"4, 5", "5, 6", "-1, -1"})
    void theWeekendIsLearned(int first, int second) {
        Simulated world = Simulated.of(
                2, 2, "period: 1h\nforecast: {context: 4, horizon: 12, seasons: [1d, 7d]}", 24 * 42, (row, i) -> {
                    int weekday = row / 24 % 7;
                    return (weekday == first || weekday == second ? 5 : 20) * Math.sin(Math.PI * row / 12 + i)
                            + random.nextGaussian();
                });

        // The median of five days adds 0.29 to the noise's variance.
        assertThat(world.score(world.linear(24 * 35), 24 * 35, 3).mae()).isLessThan(Math.sqrt(1.29) * NOISE);
    }

    @Test
    void aHolidayThatIsListedAfterTheFitIsForecastLikeASunday() {
        String settings = "period: 1h\nforecast: {context: 4, horizon: 4, seasons: [1d]}";
        Simulated world = Simulated.of(
                2,
                2,
                settings,
                24 * 30,
                (row, i) ->
                        (row / 24 % 7 == 6 ? 10 : 50) * Math.sin(Math.PI * (row % 24) / 24) + random.nextGaussian());
        StreamDefinition later =
                world.stream().definition().with(HolidaySettings.of(List.of(LocalDate.of(2024, 1, 31))));

        Forecaster forecaster = world.linear(24 * 28).forecaster();

        Origin midnight = new Origin(world.history(), 24 * 30);
        assertThat(forecaster.forecast(later, midnight, 1).point()[3][0]).isCloseTo(3.8f, within(3f));
        assertThat(forecaster.forecast(world.stream().definition(), midnight, 1).point()[3][0])
                .isCloseTo(19.1f, within(3f));
    }

    @Test
    void anElementThatWasAddedAnHourAgoFollowsItsNeighborsDayAtItsOwnSize() {
        int end = 24 * 21 + 8;
        Simulated world = Simulated.of(
                1, 5, "period: 1h\nmin: 0\nforecast: {context: 4, horizon: 6, seasons: [1d]}", end + 6, (row, i) -> {
                    double usual = 110 - 100 * Math.cos(Math.PI * row / 12) + random.nextGaussian();
                    return i != 2 ? usual : row < end - 2 ? Double.NaN : 3 * usual;
                });

        assertThat(world.forecast(world.linear(end), end).point()[4][2]).isCloseTo(630, within(40f));
    }
}
