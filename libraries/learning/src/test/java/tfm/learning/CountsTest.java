package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;

/** Poisson counts with a known rate: one busy station among quiet stops, all nearly empty at night. */
class CountsTest {
    private static final int FITTED = 24 * 21;
    private static final int STOPS = 100;
    private static final String SETTINGS = """
            period: 1h
            counts: true
            forecast: {context: 12, horizon: 12, seasons: [1d]}
            flow: {steps: 2, training: {width: 32, batch: 8, iterations: 300}}
            """;
    private static final Random RANDOM = new Random(1);
    private static final Simulated CITY =
            Simulated.of(10, 10, SETTINGS, FITTED + 24 * 7, (row, stop) -> poisson(rate(row, stop)));
    private static final Map<String, Model> MODELS =
            Map.of("linear", CITY.linear(FITTED), "whole", CITY.fit(null, CITY.split(FITTED)));

    @ParameterizedTest
    @ValueSource(strings = {"linear", "whole"})
    void membersAreWholeNumbersWithTheRightTotalsAlsoAtNight(String model) {
        double[] made = new double[2];
        double[] expected = new double[2];
        for (Origin origin : CITY.origins(FITTED, 5)) {
            Scenarios forecast = CITY.forecast(MODELS.get(model), (int) origin.slot());
            assertThat(Stream.of(forecast.members(), forecast.quantiles(List.of(0.05, 0.95)))
                            .flatMap(Arrays::stream)
                            .flatMap(Arrays::stream))
                    .allMatch(frame ->
                            IntStream.range(0, STOPS).allMatch(stop -> frame[stop] >= 0 && frame[stop] % 1 == 0));
            for (int cell = 0; cell < 12 * STOPS; cell++) {
                int row = (int) origin.slot() + cell / STOPS;
                int stop = cell % STOPS;
                int night = row % 24 < 6 ? 1 : 0;
                for (float[][] member : forecast.members()) {
                    made[night] += stop == 0 ? 0 : member[cell / STOPS][stop] / 32.0;
                }
                expected[night] += stop == 0 ? 0 : rate(row, stop);
            }
        }

        assertThat(made[0] / expected[0]).isBetween(0.93, 1.07);
        assertThat(made[1] / expected[1]).isBetween(1 / 1.5, 1.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "whole"})
    void aBusyStationThatReadsZeroIsTheOnlyAnomalyAndItsForecastFollows(String name) {
        int closing = FITTED + 24 + 10;
        Simulated closed = Simulated.of(
                10,
                10,
                SETTINGS,
                closing + 15,
                (row, stop) -> stop == 0 && row >= closing ? 0 : CITY.history().frame(row)[stop]);
        Model model = MODELS.get(name);

        SortedMap<Instant, Anomaly> anomalies = Backtest.run(
                        closed.stream(), model.forecaster(), closed.origins(FITTED, 1), Origin::slot, Progress.SILENT)
                .diagnosis()
                .anomalies();

        Instant time = closed.history().grid().time(closing);
        assertThat(anomalies.headMap(time).values())
                .hasSizeGreaterThan(20)
                .allMatch(anomaly -> anomaly.score() < Anomaly.ALARM);
        assertThat(anomalies.get(time).score()).isGreaterThan(Anomaly.ALARM);
        assertThat(anomalies.get(time).suspects()).startsWith(0);
        Scenarios after = closed.forecast(model, closing + 2);
        assertThat(IntStream.range(0, 4).mapToDouble(step -> after.point()[step][0]))
                .containsOnly(0.0);
        assertThat(after.quantiles(List.of(0.95))[0][3][0])
                .as("it may open again")
                .isGreaterThan(100);
    }

    private static double rate(int row, int stop) {
        return (stop == 0 ? 300 : 0.05 * (1 + stop % 20)) * (row % 24 < 6 ? 0.01 : 1 + 0.5 * Math.sin(row % 24));
    }

    /** The number of arrivals of a Poisson process up to that time. */
    private static int poisson(double rate) {
        int count = 0;
        for (double time = RANDOM.nextExponential(); time < rate; time += RANDOM.nextExponential()) {
            count++;
        }
        return count;
    }
}
