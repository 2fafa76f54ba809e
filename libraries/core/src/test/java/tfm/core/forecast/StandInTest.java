package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.core.Fixtures.NAN;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class StandInTest {
    private static final String SETTINGS = "period: 1m\nmin: 0\nforecast: {context: 4, horizon: 2}";

    private final SignalStream before = stream("a", "b", "c");
    private final Noise noise = new Noise(1);
    private final float[][] frames = Stream.generate(() -> Tensor.floats(3, i -> 100 * (i + 1) + noise.next()))
            .limit(200)
            .toArray(float[][]::new);
    private final Forecaster model = Fixtures.randomForecaster(
            before, (ArrayHistory) Fixtures.after(before, frames).history());
    private final float[] point = model.forecast(before.definition(), Fixtures.after(before, frames), 1)
            .point()[0];

    @Test
    void theOthersKeepTheirForecastsAndANewElementLiesBetweenItsNeighbors() {
        Scenarios forecast = standIn(stream("c", "new", "b", "a"), Set.of(), row ->
                new float[] {frames[row][2], NAN, frames[row][1], frames[row][0]});

        assertThat(forecast.point()[0]).containsExactly(point[2], (point[2] + point[1]) / 2, point[1], point[0]);
        float[][][] band = forecast.quantiles(List.of(0.05, 0.95));
        assertThat(band[0][0][1]).isLessThan(200);
        assertThat(band[1][0][1]).isGreaterThan(300);
    }

    @Test
    void aFewReadingsOfItsOwnSetANewElementsSize() {
        Scenarios forecast = standIn(stream("a", "b", "c"), Set.of("b"), row ->
                new float[] {frames[row][0], row < 195 ? NAN : 20, frames[row][2]});

        assertThat(forecast.point()[0][1]).isCloseTo(20, within(0.5f));
        assertThat(forecast.point()[0][0]).isCloseTo(point[0], within(0.2f));
    }

    @Test
    void aFewReadingsAtAQuietHourDoNotSetIt() {
        float[] dawn = {0.5f, 6, 0.5f};
        Scaling scaling = new Scaling(new float[] {100, 0, 300}, new float[] {1, 1, 1});
        List<float[]> day = Stream.concat(
                        Stream.generate(() -> new float[] {100, NAN, 300}).limit(20), Stream.of(dawn, dawn, dawn))
                .toList();

        assertThat(NeighborEstimate.of(before, new int[] {1}, day)
                        .filled(scaling)
                        .level()[1])
                .isCloseTo(200, within(25f));
    }

    @Test
    void anElementThatIsGoneIsSilentToTheModel() {
        Scenarios forecast = standIn(stream("a", "b"), Set.of(), row -> Arrays.copyOf(frames[row], 2));

        assertThat(forecast.point()[0]).containsExactly(Arrays.copyOf(point, 2), within(0.2f));
    }

    private Scenarios standIn(SignalStream now, Set<String> reset, IntFunction<float[]> frame) {
        return new StandIn(now, before, model, reset)
                .forecast(
                        now.definition(),
                        Fixtures.after(
                                now,
                                IntStream.range(0, frames.length)
                                        .mapToObj(frame)
                                        .toArray(float[][]::new)),
                        1);
    }

    private static SignalStream stream(String... ids) {
        return SignalStream.of(
                Fixtures.definition(SETTINGS),
                new Domain(
                        new Layout(List.of(ids)),
                        true,
                        Fixtures.path(ids.length).laplacian()));
    }
}
