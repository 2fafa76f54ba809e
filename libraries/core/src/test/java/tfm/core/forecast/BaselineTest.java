package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.core.Fixtures.NAN;

import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.stream.SignalStream;

class BaselineTest {
    private final SignalStream stream = Fixtures.stream(3, "period: 5m\nmin: 0\nforecast: {horizon: 2, members: 1000}");

    @Test
    void repeatsEachLastReadingAndFillsASilentElementFromItsNeighbors() {
        Scenarios forecast = forecast(new float[] {1, NAN, 30}, new float[] {10, NAN, NAN});

        assertThat(forecast.point()).isDeepEqualTo(new float[][] {{10, 20, 30}, {10, 20, 30}});
    }

    @Test
    void spreadsAsFarAsEachElementHasMoved() {
        // The first element climbs by 2 a step, so it is off by 2 and 4; the 95% point lies 1.645 deviations out.
        float[][][] upper = forecast(new float[] {96, 5, 5}, new float[] {98, 5, 5}, new float[] {100, 5, 5})
                .quantiles(List.of(0.95));

        assertThat(upper[0][0]).containsExactly(new float[] {103.29f, 5, 5}, within(0.4f));
        assertThat(upper[0][1]).containsExactly(new float[] {106.58f, 5, 5}, within(0.8f));
    }

    @Test
    void staysInsideTheBounds() {
        float[] sorted =
                forecast(new float[] {50, 1, 1}, new float[] {1, 1, 1}).at(0).sorted()[0];

        assertThat(sorted[0]).isZero();
        assertThat(sorted[sorted.length - 1]).isGreaterThan(50);
    }

    private Scenarios forecast(float[]... frames) {
        return new Baseline(stream).forecast(stream.definition(), Fixtures.after(stream, frames), 1);
    }
}
