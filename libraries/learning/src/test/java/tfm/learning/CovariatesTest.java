package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.CovariateBuffer;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/** Hourly counts at six stations. Rain takes 30% of the riders away, and works close a station for six hours. */
class CovariatesTest {

    private static final int FITTED = 28 * 24;
    private static final int ROWS = 42 * 24;
    private static final String STATIONS =
            "period: 1h\ncounts: true\nforecast: {context: 6, horizon: 6, seasons: [1d]}\nflow: {steps: 0, training: {width: 16, iterations: 60}}\n";

    private final Random random = new Random(1);
    private final Simulated plain = Simulated.of(
            2,
            3,
            STATIONS,
            ROWS,
            (row, station) -> Math.rint(usual(row, station)
                    * (rain(row) ? 0.7 : 1)
                    * (works(row, station) ? 0 : 1)
                    * (1 + 0.04 * random.nextGaussian())));
    private final Simulated informed = informed("covariates: [rain, {name: works, perElement: true}]");

    @Test
    void worksCloseAStationFromTheirFirstHourAndItOpensWithTheirEnd() {
        Model model = informed.fit(null, informed.split(FITTED));
        DoubleSummaryStatistics closed = new DoubleSummaryStatistics();
        DoubleSummaryStatistics reopened = new DoubleSummaryStatistics();
        for (int row = FITTED; row < ROWS; row += 6) {
            float[] point = informed.forecast(model, row).point()[0];
            for (int station = 0; station < 6; station++) {
                double share = point[station] / usual(row, station) / (rain(row) ? 0.7 : 1);
                if (works(row, station) || works(row - 1, station)) {
                    (works(row, station) ? closed : reopened).accept(share);
                }
            }
        }
        assertThat(closed.getCount()).isGreaterThan(5);
        assertThat(closed.getMax()).isLessThan(0.03);
        assertThat(List.of(reopened.getMin(), reopened.getMax()))
                .allSatisfy(share -> assertThat(share).isBetween(0.85, 1.15));
    }

    @Test
    void theErrorFallsToTheNoiseAndWithoutTheCovariatesItStaysNearThatOfAModelThatNeverHadThem() {
        Model model = informed.linear(FITTED);
        double never = plain.score(plain.linear(FITTED), FITTED, 6).mae();
        // The noise of 4% on a mean of about 300 has a mean size of 9.6.
        assertThat(informed.score(model, FITTED, 6).mae()).isLessThan(12).isLessThan(never / 2);
        // The other model has learned that rain and closures last. Only the network is trained to do without
        // covariates.
        assertThat(new Simulated(informed.stream(), plain.history())
                        .score(model, FITTED, 6)
                        .mae())
                .isLessThan(1.3 * never);
    }

    @Test
    void aCovariateThatDoesNothingIsSwitchedOff() {
        assertThat(informed("covariates: [moon]").linear(FITTED).switchedOff()).contains(Part.COVARIATES);
    }

    @Test
    void withoutABoundAnEffectIsAddedAndOnlyWhereItIsFelt() {
        Simulated regions = Simulated.of(
                2,
                3,
                "period: 1h\nforecast: {context: 4, horizon: 2}\ncovariates: [task]",
                1000,
                (row, region) -> random.nextGaussian() + (region == 2 && row / 7 % 3 == 0 ? 5 : 0));
        CovariateBuffer task = new CovariateBuffer(
                regions.stream().definition(), regions.stream().layout());
        IntStream.range(0, 1000)
                .forEach(row -> task.put(regions.history().grid().time(row), "task", row / 7 % 3 == 0 ? 1 : 0));
        Simulated cued = new Simulated(regions.stream(), regions.history().with(task.covariates()));
        assertThat(cued.forecast(cued.linear(900), 21 * 45).point()[0])
                .containsExactly(new float[] {0, 0, 5, 0, 0, 0}, within(0.6f));
    }

    private Simulated informed(String covariates) {
        SignalStream stream = Simulated.of(2, 3, STATIONS + covariates, 1, (row, station) -> 0).stream();
        CovariateBuffer known = new CovariateBuffer(stream.definition(), stream.layout());
        for (int row = 0; row < ROWS; row += 6) {
            Instant time = plain.history().grid().time(row);
            if (covariates.contains("moon")) {
                known.put(time, "moon", random.nextFloat());
                continue;
            }
            known.put(time, "rain", rain(row) ? 3 : 0);
            for (int station = 0; station < 6; station++) {
                known.put(time, "works:" + station, works(row, station) ? 1 : 0);
            }
        }
        return new Simulated(stream, plain.history().with(known.covariates()));
    }

    private static double usual(int row, int station) {
        return (200 + 50 * station) * (1 + 0.6 * Math.sin(2 * Math.PI * row / 24));
    }

    private static boolean rain(int row) {
        return new SplittableRandom(row / 12).nextInt(4) == 0;
    }

    private static boolean works(int row, int station) {
        return new SplittableRandom(1000L * (row / 6) + station + 7).nextInt(30) == 0;
    }
}
