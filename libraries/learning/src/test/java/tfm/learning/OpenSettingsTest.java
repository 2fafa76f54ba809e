package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.quantile.CompressedModel;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/** What a fit chooses under {@code forecast: {}}, on series with known cycles. */
class OpenSettingsTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      1h | 2000 | 0   | []
      1h | 2000 | 24  | [1d]
      1d | 400  | 7   | [7d]
      1d | 1500 | 365 | [365d]
      7d | 260  | 52.14 | [365d]
      """)
    void itFindsTheOneSeasonThatThereIs(String period, int rows, double cycle, String seasons) {
        Simulated world = Simulated.of(
                2,
                3,
                "period: " + period + "\nforecast: {}",
                rows,
                (row, i) -> (cycle == 0 ? 0 : 2 * Math.sin(2 * Math.PI * row / cycle + i)) + random.nextGaussian());

        assertThat(chosen(world).seasons().stream().map(Durations::format).toList())
                .hasToString(seasons);
    }

    @ParameterizedTest
    @CsvSource({"1, 12", "20, 24", "40, 48"})
    void theContextReachesAsFarAsTheEcho(int echo, int context) {
        double[][] values = new double[2000][6];
        Simulated world = Simulated.of(2, 3, "period: 1s\nforecast: {horizon: 1}", values.length, (row, i) -> {
            values[row][i] = (row < echo ? 0 : 0.7 * values[row - echo][i]) + random.nextGaussian();
            return values[row][i];
        });

        assertThat(chosen(world).context()).isEqualTo(context);
    }

    /** The frames start on New Year's Day, and Berlin's clocks change on days 90 and 300. */
    @ParameterizedTest
    @CsvSource({"Europe/Berlin, 110, LOCAL", "UTC, 110, STANDARD", "UTC, 80, UNDECIDED"})
    void theDaysFollowTheClockThatTheReadingsFollow(ZoneId followed, int days, Clock clock) {
        Simulated world = Simulated.of(1, 3, "period: 1h\nzone: Europe/Berlin\nforecast: {}", 24 * days, (row, i) -> {
            int hour = Instant.parse("2024-01-01T00:00:00Z")
                    .plusSeconds(3600L * row)
                    .atZone(followed)
                    .getHour();
            return (hour == 8 || hour == 17 ? 20 : 5) + random.nextGaussian();
        });

        assertThat(world.linear(24 * days)
                        .forecaster()
                        .marginals()
                        .linear()
                        .detrending()
                        .profiles()
                        .choice()
                        .clock())
                .isEqualTo(clock);
    }

    @Test
    void aModelServesTheDefinitionThatLeftItsSettingsOpenUnlessItNeedsMoreHistoryThanIsKept() {
        Function<String, SignalStream> stream =
                forecast -> Simulated.of(1, 2, "period: 1h\nforecast: " + forecast, 1, (row, i) -> 0).stream();
        SignalStream open = stream.apply("{}");

        assertThat(open.obstacle(stream.apply("{context: 48, seasons: [1d, 7d]}"), Task.FORECAST))
                .isEmpty();
        assertThat(open.obstacle(stream.apply("{context: 12, seasons: [365d]}"), Task.FORECAST))
                .get()
                .asString()
                .contains("forecast.seasons");
        assertThat(open.obstacle(stream.apply("{context: 200, seasons: []}"), Task.FORECAST))
                .get()
                .asString()
                .contains("forecast.context");
        assertThat(Model.reach(open))
                .isGreaterThanOrEqualTo(Forecaster.reach(stream.apply("{context: 96, seasons: [1d, 7d, 1mo]}")));
    }

    private static ForecastSettings chosen(Simulated world) {
        return world.linear(world.history().size()).stream().definition().requireForecast();
    }

    /** The logarithm is an autoregression, so the true 80% band of the next reading spans a factor of exp(2 · 1.28 · 0.3) at any level. */
    @Test
    void aHeavyTailGetsACompressedScaleOnWhichBandsFollowTheLevel() {
        Random random = new Random(1);
        double[] log = new double[8];
        Simulated world = Simulated.of(
                2,
                4,
                "period: 1h\nmin: 0\ncounts: true\nforecast: {horizon: 2}",
                2500,
                (row, i) -> Math.rint(300 * Math.exp(log[i] = 0.97 * log[i] + 0.3 * random.nextGaussian())));

        Model model = world.linear(2000);

        double[] spans = world.origins(2000, 5).stream()
                .map(origin -> world.forecast(model, (int) origin.slot()).quantiles(List.of(0.1, 0.9)))
                .flatMapToDouble(band -> IntStream.range(0, 8).mapToDouble(i -> band[1][0][i] / band[0][0][i]))
                .sorted()
                .toArray();
        assertThat(model.forecaster().marginals()).isInstanceOf(CompressedModel.class);
        assertThat(spans[spans.length / 2]).isCloseTo(Math.exp(2 * 1.28 * 0.3), withinPercentage(15));
        assertThat(world.forecast(model, 2100).members()[0][0][0] % 1).isZero();
        assertThat(world.score(model, 2000, 3).coverage()).isBetween(0.86, 0.94);
    }

    /** The level drifts by 1 a day. Five Saturdays are on average three weeks old, and the last days less than one. */
    @Test
    void aWeekendFollowsTheWorkdaysOfADriftingLoad() {
        Random random = new Random(1);
        Simulated world = Simulated.of(
                1,
                4,
                "period: 6h\nforecast: {horizon: 4, seasons: [1d, 7d]}",
                4 * 7 * 21,
                (row, i) -> row / 4.0
                        + 10 * Math.sin(Math.PI * row / 2 + i)
                        - (row / 4 % 7 > 4 ? 20 : 0)
                        + random.nextGaussian());
        int saturday = 4 * (7 * 20 + 5);

        float[] profile = world.linear(4 * 7 * 20)
                .forecaster()
                .marginals()
                .linear()
                .detrending()
                .at(new Origin(world.history(), saturday))
                .profiles()
                .first(0);

        assertThat(profile[0]).isCloseTo(saturday / 4f - 20, within(9f));
    }
}
