package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.core.score.KnotForecast;
import tfm.core.stream.SignalStream;
import tfm.learning.gate.Gate;

class RefitTest {
    private static final int DAY = 288;
    private static final String SETTINGS =
            "period: 5m\nforecast: {seasons: [1d]}\nflow: {steps: 2, training: {width: 32, batch: 16, iterations: %d}}";

    private static final String NEAR = SETTINGS.replace("seasons", "horizon: 2, seasons");

    private final Random random = new Random(1);

    @Test
    void aCycleThatBeganADayAgoIsLearnedByOneRefitWhichTheGateJudgesOnUnseenFrames() {
        Simulated world = Simulated.of(
                2,
                4,
                SETTINGS.formatted(400),
                16 * DAY,
                (row, i) -> 50
                        + 10 * Math.sin(2 * Math.PI * row / DAY + i)
                        + random.nextGaussian()
                        + (row < 14 * DAY ? 0 : 15 * Math.sin(Math.PI * row / 3 + i)));
        Function<Integer, Split> window = days -> Split.holdingOut(
                world.stream().definition().requireForecast(),
                Map.of("a", world.history().head(days * DAY)));
        Model before = world.fit(null, window.apply(14));

        Model after = world.fit(before, window.apply(15));

        assertThat(Gate.judge(world.stream(), after, before, window.apply(15))
                        .orElseThrow()
                        .accepted())
                .isTrue();
        assertThat(window.apply(15).heldOut().get("a"))
                .isNotEmpty()
                .allMatch(origin -> origin.time(0).isAfter(after.trainedThrough()));
        double mae = world.score(after, 15 * DAY, 1).mae();
        System.out.printf(
                "MAE %.2f on the day after a new cycle, and %.2f without the refit%n",
                mae, world.score(before, 15 * DAY, 1).mae());
        assertThat(mae).isLessThanOrEqualTo(3);
    }

    @Test
    void aRefitFromAModelOfAnotherWorldIsNoWorseThanTheLinearStart() {
        // In the first world a value's sign decides its next one, which only a network can learn.
        double[] last = new double[8];
        Simulated other = Simulated.of(2, 4, NEAR.formatted(300), 3 * DAY, (row, i) -> {
            last[i] = 1 - 1.9 * Math.abs(last[i]) + 0.001 * random.nextGaussian();
            return last[i];
        });
        Model foreign = other.fit(null, other.split(3 * DAY));
        Simulated world = Simulated.of(
                2, 4, NEAR.formatted(5), 5 * DAY, (row, i) -> Math.sin(0.3 * row + i) + 0.3 * random.nextGaussian());

        Model refitted = world.fit(foreign, world.split(2 * DAY));

        assertThat(foreign.forecaster().switchedOff()).doesNotContain(Part.NETWORK);
        assertThat(refitted.trainedThrough()).isEqualTo(foreign.trainedThrough());
        assertThat(exactCrps(world, refitted)).isLessThan(1.005 * exactCrps(world, world.linear(2 * DAY)));
    }

    @Test
    void anElementThatWasMovedGetsItsNewLevelAmongManyThatKeepTheirs() {
        double[] last = new double[100];
        Simulated.Formula tent = (row, i) -> {
            last[i] = 1 - 1.9 * Math.abs(last[i]) + 0.001 * random.nextGaussian();
            return last[i];
        };
        Simulated before = Simulated.of(10, 10, NEAR.formatted(100), 200, tent);
        Model old = before.fit(null, before.split(200));
        Simulated after = Simulated.of(10, 10, NEAR.formatted(2), 300, (row, i) -> tent.at(row, i) + (i == 0 ? 2 : 0));

        Model refitted = after.fit(old, after.split(200));

        assertThat(old.forecaster().switchedOff()).doesNotContain(Part.NETWORK);
        assertThat(refitted.forecaster()
                        .marginals()
                        .linear()
                        .detrending()
                        .scaling()
                        .level()[0])
                .isBetween(2f, 2.3f);
    }

    @Test
    void theGateKeepsAServingModelThatItsChallengerOnlyEquals() {
        double[] last = new double[8];
        Simulated world = Simulated.of(
                2, 4, NEAR.formatted(1), 6 * DAY, (row, i) -> last[i] = 0.8 * last[i] + random.nextGaussian());
        Model serving = world.linear(4 * DAY);

        assertThat(IntStream.range(0, 10).map(k -> 4 * DAY + 100 + 50 * k)).allSatisfy(rows -> {
            Split split = Split.holdingOut(
                    world.stream().definition().requireForecast(),
                    Map.of("a", world.history().head(rows)));
            assertThat(Gate.judge(world.stream(), Learner.linearForecaster(world.stream(), split), serving, split)
                            .orElseThrow()
                            .accepted())
                    .isFalse();
        });
    }

    @Test
    void aRefitGoesOnOnlyFromWeightsThatHaveNotTrainedOnItsValidationFrames() {
        double[] last = new double[8];
        Simulated world = Simulated.of(
                2,
                4,
                NEAR.formatted(100),
                600,
                (row, i) -> last[i] = 1 - 1.9 * Math.abs(last[i]) + 0.001 * random.nextGaussian());
        Model model = world.fit(null, world.split(500));
        Function<Integer, Model> resumed = rows -> Continuation.of(model, world.stream(), Task.FORECAST)
                .validatingOn(world.split(rows))
                .model();

        assertThat(model.checkpoint().orElseThrow().through())
                .as("the last tenth validates")
                .isEqualTo(world.history().grid().time(449));
        assertThat(model.checkpoint()
                        .orElseThrow()
                        .parameters()
                        .tensors()
                        .get("identity")
                        .data())
                .isNotEqualTo(((QuantileModel) model.forecaster().marginals())
                        .network()
                        .parameters()
                        .tensors()
                        .get("identity")
                        .data());
        assertThat(resumed.apply(520)).isSameAs(model);
        assertThat(resumed.apply(400)).isNull();
    }

    @Test
    @Tag("release")
    void afterTwentyChainedRefitsTheBandsStillHoldOnLaterFrames() {
        SignalStream stream = Traffic.stream("iterations: 300");
        ArrayHistory history = Traffic.history(20 * DAY);
        Model model = null;
        for (int refit = 0; refit <= 20; refit++) {
            Split split = Split.of(stream.definition().requireForecast(), List.of(history.head(14 * DAY + 12 * refit)));
            model = Devices.learner().from(model).forecaster(stream, split, Duration.ZERO, 1, Progress.SILENT);
        }
        double coverage =
                new Simulated(stream, history).score(model, 15 * DAY, 3).coverage();
        System.out.printf("Coverage %.3f after twenty chained refits%n", coverage);

        assertThat(model.switchedOff()).doesNotContain(Part.NETWORK);
        assertThat(coverage).isBetween(0.87, 0.93);
    }

    @Test
    void aFitWithoutTimeGivesTheLinearParts() {
        Simulated world = Simulated.of(
                2,
                4,
                "period: 5m\nforecast: {}",
                600,
                (row, i) -> Math.sin(0.3 * row + i) + 0.01 * random.nextGaussian());

        Model model = world.fit(null, world.split(500));

        assertThat(model.forecaster().switchedOff()).contains(Part.NETWORK, Part.FLOW);
        assertThat(world.score(model, 500, 1).mae()).isLessThan(0.02);
    }

    /** Of the quantile functions, without the noise of members. */
    private static double exactCrps(Simulated world, Model model) {
        StreamDefinition definition = world.stream().definition();
        return world.origins(3 * DAY, 2).stream()
                .mapToDouble(origin -> {
                    List<KnotForecast> steps =
                            KnotForecast.of(model.forecaster().forecast(definition, origin, 0, 1));
                    return IntStream.range(0, steps.size())
                            .mapToDouble(step -> steps.get(step)
                                    .score(definition, steps.get(step).strata(definition), origin.future(step))
                                    .orElseThrow()
                                    .crps())
                            .sum();
                })
                .sum();
    }
}
