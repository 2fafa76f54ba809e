package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Fixtures;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.dependence.FlowRanks;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;

class FlowForecasterTest {
    private static final String SETTINGS =
            "period: 5m\nforecast: {context: 6, horizon: 4, members: 8, seasons: [10m, 2h]}";
    private static final int ORIGIN = 400;

    private final SignalStream stream = RoadSimulator.stream(Fixtures.definition(SETTINGS));
    private final float[][] frames = new RoadSimulator(1).next(500);
    private final FlowForecaster forecaster = Fixtures.randomForecaster(stream, history());

    @Test
    void framesFromTheOriginOnChangeNothingEvenWithASeasonShorterThanTheHorizon() {
        Scenarios before = forecast(8);
        IntStream.range(ORIGIN, frames.length).forEach(row -> Arrays.fill(frames[row], 1000));

        assertThat(forecast(8).members()).isDeepEqualTo(before.members());
    }

    @Test
    void framesBeyondItsReachChangeNothing() {
        Scenarios before = forecast(8);
        LongStream.range(0, ORIGIN - Forecaster.reach(stream)).forEach(row -> Arrays.fill(frames[(int) row], 1000));

        assertThat(frames[0][0]).isEqualTo(1000);
        assertThat(forecast(8).members()).isDeepEqualTo(before.members());
    }

    @Test
    void framesBeyondItsReachChangeNothingBeyondTheHorizonEither() {
        Supplier<float[][][]> members = () -> new WhatIf(9, new float[0][])
                .forecast(stream, forecaster, new Origin(history(), ORIGIN), 2, 1)
                .members();
        float[][][] before = members.get();
        LongStream.range(0, ORIGIN - Forecaster.reach(stream)).forEach(row -> Arrays.fill(frames[(int) row], 1000));

        assertThat(members.get()).isDeepEqualTo(before);
    }

    @Test
    void aMemoChangesNoForecastEvenAfterALateFrame() {
        TrialMemo memo = new TrialMemo(4);
        List<Double> levels = List.of(0.05, 0.95);
        for (int slot = ORIGIN; slot < ORIGIN + 40; slot++) {
            if (slot == ORIGIN + 20) {
                for (int late = slot - 8; late < slot - 2; late++) {
                    Arrays.fill(frames[late], 5);
                    memo.rewritten(late);
                }
            }
            Origin origin = new Origin(history(), slot);

            assertThat(forecaster
                            .remembering(() -> memo)
                            .forecast(stream.definition(), origin, 0, 1)
                            .quantiles(levels))
                    .isDeepEqualTo(forecaster
                            .forecast(stream.definition(), origin, 0, 1)
                            .quantiles(levels));
        }
    }

    @Test
    void theFirstMembersDoNotDependOnHowManyAreDrawn() {
        assertThat(Arrays.copyOf(forecast(50).members(), 3))
                .isDeepEqualTo(forecast(3).members());
    }

    @Test
    void aWildReadingLeavesTheOtherElementsAlone() {
        float[] before = forecast(0).point()[0];
        frames[ORIGIN - 1][0] = 1e15f;

        assertThat(Arrays.copyOfRange(forecast(0).point()[0], 1, 48))
                .containsExactly(Arrays.copyOfRange(before, 1, 48), within(2f));
    }

    @Test
    void aWildReadingDoesNotComeBackWithItsSeason() {
        frames[ORIGIN - 23][0] = Float.NaN;
        float[][] without = forecast(0).point();

        frames[ORIGIN - 23][0] = 9999;

        assertThat(forecast(0).point()).isDeepEqualTo(without);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 6})
    void aWildReadingIsNoForecastAlsoAsTheFirstAfterAnOutage(int context) {
        SignalStream other =
                RoadSimulator.stream(Fixtures.definition(SETTINGS.replace("context: 6", "context: " + context)));
        FlowForecaster random = Fixtures.randomForecaster(other, history());
        IntStream.range(ORIGIN - 6, ORIGIN).forEach(row -> frames[row][0] = Float.NaN);
        frames[ORIGIN - 1][0] = 65_535;
        frames[ORIGIN - 1][1] = 65_535;

        float[] point = random.forecast(other.definition(), new Origin(history(), ORIGIN), 0, 1)
                .point()[0];

        assertThat(List.of(point[0], point[1]))
                .allSatisfy(speed -> assertThat(speed).isBetween(0f, 200f));
    }

    @Test
    void theOutermostQuantilesAreFinite() {
        assertThat(Arrays.stream(forecast(0).quantiles(List.of(0.0, 1.0))))
                .allSatisfy(level -> assertThat(level[0][0]).isFinite());
    }

    @Test
    void aLargeShiftIsFollowed() {
        SignalStream slow = RoadSimulator.stream(Fixtures.definition(SETTINGS.replace("10m, ", "")));
        FlowForecaster random = Fixtures.randomForecaster(slow, history());
        float unit = random.marginals().linear().detrending().scaling().unit()[0];
        IntStream.range(ORIGIN - 6, ORIGIN).forEach(row -> frames[row][0] += 10 * unit);

        assertThat(random.forecast(slow.definition(), new Origin(history(), ORIGIN), 0, 1)
                        .point()[0][0])
                .isCloseTo(frames[ORIGIN - 1][0], within(2 * unit));
    }

    @Test
    void forecastsFromNoReadingAtAll() {
        Arrays.stream(frames).forEach(frame -> Arrays.fill(frame, Float.NaN));

        assertThat(forecast(8).at(3).sorted()[5]).doesNotContain(Float.NaN).doesNotHaveDuplicates();
    }

    /** The copula's modes have very different variances, or there are only five of them. */
    @ParameterizedTest
    @CsvSource({"5, false", "48, false", "48, true"})
    void eachValuesMembersHaveItsQuantilesUnderTheGaussianAndTheRanks(int modes, boolean ranked) {
        SignalStream other = RoadSimulator.stream(
                StreamDefinition.parse("name: a\ndomain: {edges: e, modes: " + modes + "}\n" + SETTINGS));
        FlowForecaster random = Fixtures.randomForecaster(other, history());
        Dependence dependence = ranked
                ? new FlowRanks((ScenarioFlow) random.dependence())
                : random.dependence().gaussian();
        Scenarios forecast = new FlowForecaster(random.marginals(), random.calibration(), dependence)
                .forecast(other.definition(), new Origin(history(), ORIGIN), 2000, 1);

        float[] upper = forecast.quantiles(List.of(0.8))[0][2];
        assertThat(IntStream.range(0, 48)
                        .mapToDouble(i -> Arrays.stream(forecast.members())
                                        .filter(member -> member[2][i] <= upper[i])
                                        .count()
                                / 2000.0))
                .allMatch(share -> Math.abs(share - 0.8) < 0.03);
        assertThat(forecast.quantiles(List.of(0.5))[0]).isDeepEqualTo(forecast.point());
    }

    @Test
    void aDaysProfileReadsNothingBeyondItsReach() {
        SignalStream hourly = Fixtures.stream(2, "period: 1h\nforecast: {context: 30, horizon: 60, seasons: [1d, 7d]}");
        Noise noise = new Noise(1);
        ArrayHistory all = ArrayHistory.of(
                hourly.grid(RoadSimulator.START), noise.tensor(1, 2000, 2).items());
        Forecaster random = Fixtures.randomForecaster(hourly, all);
        for (int origin = 1800; origin < 1800 + 168; origin += 13) {
            long first = origin - Forecaster.reach(hourly);
            History kept = new MappedHistory(all, (slot, frame) -> slot < first ? null : frame);

            assertThat(random.forecast(hourly.definition(), new Origin(kept, origin), 2, 1)
                            .members())
                    .isDeepEqualTo(random.forecast(hourly.definition(), new Origin(all, origin), 2, 1)
                            .members());
        }
    }

    private ArrayHistory history() {
        return ArrayHistory.of(stream.grid(RoadSimulator.START), frames);
    }

    private Scenarios forecast(int members) {
        return forecaster.forecast(stream.definition(), new Origin(history(), ORIGIN), members, 1);
    }
}
