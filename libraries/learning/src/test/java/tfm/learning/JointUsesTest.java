package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tfm.core.Progress;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.WhatIf;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.question.Answer;
import tfm.core.score.AnswerScores;
import tfm.core.score.Backtest;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/** Twelve elements, each with {@code x(t) = 0.8 x(t − 1) + e(t)} and errors of variance 1. Those of the far corners 0 and 11 correlate by 0.9. */
class JointUsesTest {

    private static final double STATIONARY = 1 / 0.6;

    private static Simulated world;
    private static Model model;

    @BeforeAll
    static void fit() {
        Random random = new Random(1);
        double[] state = new double[12];
        double[] first = {0};
        world = Simulated.of(
                3,
                4,
                "period: 1h\nforecast: {context: 4, horizon: 3, members: 200}\nquestions: {pair: {elements: [0, 11], combine: sum}}",
                3000,
                (row, element) -> {
                    double error = random.nextGaussian();
                    first[0] = element == 0 ? error : first[0];
                    state[element] =
                            0.8 * state[element] + (element == 11 ? 0.9 * first[0] + Math.sqrt(0.19) * error : error);
                    return state[element];
                });
        model = world.linear(2500);
    }

    @Test
    void theBandOfASumKnowsWhatGoesTogetherOffTheGraph() {
        AnswerScores scores = Backtest.run(
                        world.stream(), model.forecaster(), world.origins(2500, 2), Origin::slot, Progress.SILENT)
                .questions()
                .get("pair");
        assertThat(scores.coverage()).isBetween(0.86, 0.94);
        // The deviation of the sum is √(2 + 2 · 0.9), and that of independent elements would be √2.
        Answer answer = model.answers(world.history(), 1).get("pair");
        assertThat((answer.quantile(0.95)[0] - answer.quantile(0.05)[0]) / 3.29)
                .isCloseTo(Math.sqrt(3.8), within(0.35));
    }

    @Test
    void aGivenValueIsKeptAndTheOtherElementsAndStepsFollowIt() {
        float[][] free = model.forecast(world.history(), 1).point();
        float[][] given = {Tensor.floats(12, element -> element == 0 ? free[0][0] + 2 : Double.NaN)};
        Scenarios moved = model.forecast(world.history(), 3, given, 1);
        assertThat(List.of(moved.members()))
                .allSatisfy(member -> assertThat(member[0][0]).isEqualTo(given[0][0]));
        assertThat(moved.point()[0][11] - free[0][11]).isCloseTo(0.9f * 2, within(0.3f));
        assertThat(moved.point()[1][0] - free[1][0]).isCloseTo(0.8f * 2, within(0.3f));
        assertThat(moved.point()[0][5] - free[0][5]).isCloseTo(0, within(0.3f));
        assertThat(Moments.of(Arrays.stream(moved.members()).mapToDouble(member -> member[0][11]))
                        .deviation())
                .isCloseTo(Math.sqrt(0.19), within(0.15));
    }

    @Test
    void membersThatAreFedBackBeginAsUsualAndKeepTheVarianceAndTheMemory() {
        float[][][] members = new WhatIf(300, new float[0][])
                .forecast(world.stream(), model.forecaster(), world.history().end(), 4, 1)
                .members();
        assertThat(Arrays.copyOf(members[3], 3))
                .isDeepEqualTo(model.forecast(world.history(), 1).members()[3]);
        double squares = 0;
        double products = 0;
        for (float[][] member : members) {
            for (int cell = 12; cell < 300 * 12; cell++) {
                squares += Math.pow(member[cell / 12][cell % 12], 2);
                products += member[cell / 12][cell % 12] * member[cell / 12 - 1][cell % 12];
            }
        }
        assertThat(Math.sqrt(squares / 4 / 299 / 12)).isCloseTo(STATIONARY, within(0.17));
        assertThat(products / squares).isCloseTo(0.8, within(0.04));
    }

    /** In the subject, the errors of all but the two corners correlate by 0.81 instead. */
    @Test
    void membersThatAreFedBackKeepTheCovarianceOfTheSeriesThatTheyContinue() {
        Random random = new Random(2);
        double[] state = new double[12];
        double[] shared = {0};
        ArrayHistory subject = Simulated.of(3, 4, "period: 1h", 300, (row, element) -> {
                    shared[0] = element == 0 ? random.nextGaussian() : shared[0];
                    double own = random.nextGaussian();
                    return state[element] =
                            0.8 * state[element] + (element % 11 == 0 ? own : 0.9 * shared[0] + Math.sqrt(0.19) * own);
                })
                .history();

        float[][] made = new WhatIf(3000, new float[0][])
                .forecast(world.stream(), model.forecaster(), subject.end(), 1, 1)
                .members()[0];

        ToDoubleBiFunction<Integer, Integer> correlation = (one, other) -> Arrays.stream(made)
                        .mapToDouble(frame -> frame[one] * frame[other])
                        .average()
                        .orElseThrow()
                / Moments.ofColumn(made, one).deviation()
                / Moments.ofColumn(made, other).deviation();
        assertThat(correlation.applyAsDouble(1, 2)).isCloseTo(0.81, within(0.12));
        assertThat(correlation.applyAsDouble(0, 11)).isCloseTo(0, within(0.25));
    }

    /** Between two readings the best fill has the deviation 1 / √(1 + 0.8²). */
    @Test
    void aFillHasTheAutoregressionOfTheFit() {
        float[][] truth = world.history().frames().toArray(float[][]::new);
        float[][] gappy = IntStream.range(0, truth.length)
                .mapToObj(row ->
                        Tensor.floats(12, element -> row % 10 == 3 && element == 4 ? Double.NaN : truth[row][element]))
                .toArray(float[][]::new);

        float[][] filled =
                model.fill(ArrayHistory.of(world.history().grid(), gappy), 0, 1).point();

        assertThat(Moments.of(IntStream.iterate(3, row -> row < truth.length, row -> row + 10)
                                .mapToDouble(row -> filled[row][4] - truth[row][4]))
                        .deviation())
                .isCloseTo(0.781, within(0.08));
    }
}
