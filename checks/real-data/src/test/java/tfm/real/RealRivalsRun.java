package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.history.Origin;

/** Seven public sets under the definition of {@code tfm init}, each against the best score that is known for its split. It prints the manual's rows. */
class RealRivalsRun {
    /** The fit rows end at the first origin. */
    private record Contest(String name, int horizon, int[] origins, Score score, double rival) {}

    private enum Score {
        POOLED_LOSS,
        MEAN_LOSS,
        MAE
    }

    private static final List<Contest> CONTESTS = List.of(
            new Contest("madrid", 48, rows(16_560, 17_473, 48), Score.POOLED_LOSS, 0.1283),
            new Contest("ercot", 168, rows(11_256, 14_449, 168), Score.MEAN_LOSS, 0.0518),
            new Contest("water", 168, new int[] {13_680, 16_032, 17_880, 19_056}, Score.MAE, 1.108),
            new Contest("wind", 24, rows(13_128, 17_521, 24), Score.MAE, 0.1123),
            new Contest("danube", 7, rows(14_610, 18_257, 5), Score.MAE, 40.23),
            new Contest("flu-japan", 5, rows(243, 344, 1), Score.MAE, 279.1),
            new Contest("aqi36", 24, rows(7008, 8736, 7), Score.MAE, 42.13));

    @Test
    void twoMinutesEachBeatTheRivalsOnTheWhole(@TempDir Path folder) throws IOException {
        List<Double> ratios = new ArrayList<>();
        List<Executable> checks = new ArrayList<>();
        for (Contest contest : CONTESTS) {
            Drafted data = Drafted.fit(contest.name, contest.origins[0], contest.horizon, "--budget=2m", folder);
            double score = score(contest, data);
            ratios.add(score / contest.rival);
            ForecastSettings chosen = data.model().stream().definition().requireForecast();
            System.out.printf(
                    "| %s | %s | %d | %.4g | %.3f |%n",
                    contest.name,
                    chosen.seasons().stream().map(Durations::format).toList(),
                    chosen.context(),
                    score,
                    score / contest.rival);
            ScenarioChecks whole = ScenarioChecks.of(
                    contest.name,
                    data.model(),
                    Arrays.stream(contest.origins).mapToObj(data::origin).toList());
            checks.add(() -> whole.assertNoHarm(0.02));
            if (List.of("wind", "aqi36").contains(contest.name)) {
                checks.add(whole::assertTheFlowPays);
            }
        }

        checks.add(() -> assertThat(Math.exp(
                        ratios.stream().mapToDouble(Math::log).average().orElseThrow()))
                .as("%s", ratios)
                .isLessThanOrEqualTo(0.96));
        checks.add(() -> assertThat(ratios).allMatch(ratio -> ratio <= 1.03));
        assertAll(checks);
    }

    private static double score(Contest contest, Drafted data) {
        Deciles all = new Deciles();
        double losses = 0;
        for (int row : contest.origins) {
            Origin origin = data.origin(row);
            float[][][] quantiles = data.model()
                    .forecaster()
                    .forecast(data.model().stream().definition(), origin, 0, 1)
                    .quantiles(Deciles.LEVELS);
            Deciles own = new Deciles();
            for (int cell = 0; cell < contest.horizon * quantiles[0][0].length; cell++) {
                int step = cell % contest.horizon;
                int i = cell / contest.horizon;
                float[] truth = origin.future(step);
                List.of(all, own)
                        .forEach(sum -> sum.add(k -> quantiles[k][step][i], truth == null ? Double.NaN : truth[i]));
            }
            losses += own.weightedLoss();
        }
        return switch (contest.score) {
            case POOLED_LOSS -> all.weightedLoss();
            case MEAN_LOSS -> losses / contest.origins.length;
            case MAE -> all.mae();
        };
    }

    private static int[] rows(int from, int to, int step) {
        return IntStream.iterate(from, row -> row < to, row -> row + step).toArray();
    }
}
