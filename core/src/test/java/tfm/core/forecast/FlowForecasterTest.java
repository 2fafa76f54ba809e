package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tfm.core.Fixtures;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.EncoderForecaster;
import tfm.core.forecast.encoder.Features;
import tfm.core.forecast.encoder.Guess;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

class FlowForecasterTest {
    private static final String SETTINGS =
            "period: 5m\nforecast: {context: 6, horizon: 4, members: 8, seasons: [10m, 2h]}";
    private static final int ORIGIN = 400;

    private final SignalStream stream = RoadSimulator.stream(Fixtures.definition(SETTINGS));
    private final float[][] frames = new RoadSimulator(1).next(500);
    private final EncoderForecaster forecaster = Fixtures.randomForecaster(stream, history());

    @Test
    void framesFromTheOriginOnChangeNothingEvenWithASeasonShorterThanTheHorizon() {
        Scenarios before = forecast(8);
        IntStream.range(ORIGIN, frames.length).forEach(row -> Arrays.fill(frames[row], 1000));

        assertThat(forecast(8).members()).isDeepEqualTo(before.members());
    }

    @Test
    void framesBeyondItsReachChangeNothing() {
        Scenarios before = forecast(8);
        LongStream.range(0, ORIGIN - Forecaster.reach(stream.definition()))
                .forEach(row -> Arrays.fill(frames[(int) row], 1000));

        assertThat(frames[0][0]).isEqualTo(1000);
        assertThat(forecast(8).members()).isDeepEqualTo(before.members());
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
    @EnumSource(Guess.class)
    void everyTrivialForecastFollowsALargeShift(Guess guess) {
        Features features = forecaster.encoder().features();
        IntStream.range(ORIGIN - 6, ORIGIN)
                .forEach(row -> frames[row][0] += 10 * features.scaling().unit()[0]);
        EncoderForecaster trivial = new EncoderForecaster(
                new Encoder(stream, features.with(features.scaling(), guess), Parameters.initial(1)),
                forecaster.flow(),
                forecaster.calibration());

        float point = trivial.forecast(stream.definition(), new Origin(history(), ORIGIN), 0, 1)
                .point()[0][0];

        assertThat(point)
                .isCloseTo(frames[ORIGIN - 1][0], within(2 * features.scaling().unit()[0]));
    }

    @Test
    void forecastsFromNoReadingAtAll() {
        Arrays.stream(frames).forEach(frame -> Arrays.fill(frame, Float.NaN));

        assertThat(forecast(8).at(3).sorted()[5]).doesNotContain(Float.NaN).doesNotHaveDuplicates();
    }

    @Test
    void noiseOutsideATruncatedBasisKeepsTheSpread() {
        SignalStream truncated =
                RoadSimulator.stream(StreamDefinition.parse("name: a\ndomain: {edges: e, modes: 5}\n" + SETTINGS));
        ResidualFlow flow = Fixtures.randomForecaster(truncated, history()).flow();

        try (ArrayOps ops = ArrayOps.open()) {
            Tensor errors = flow.sample(ops, new Tensor(48, 1, 64), 100, new float[] {1, 1, 1, 1, 1}, new Noise(1));

            // The fixture's errors have variance 1, of which five modes hold about a tenth.
            assertThat(IntStream.range(0, errors.size())
                            .mapToDouble(i -> Math.pow(errors.data()[i], 2))
                            .average()
                            .orElseThrow())
                    .isCloseTo(1, within(0.1));
        }
    }

    private ArrayHistory history() {
        return ArrayHistory.of(stream.grid(RoadSimulator.START), frames);
    }

    private Scenarios forecast(int members) {
        return forecaster.forecast(stream.definition(), new Origin(history(), ORIGIN), members, 1);
    }
}
