package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

class ScalingTest {
    @Test
    void ignoresAWildReadingAndLendsAUnitToConstantAndSilentElements() {
        List<float[]> frames = IntStream.range(0, 201)
                .mapToObj(i -> new float[] {i == 200 ? 1e15f : i % 2 == 0 ? 8 : 12, 42, Float.NaN})
                .toList();

        Scaling scaling = Scaling.of(frames, 3);

        assertThat(scaling.level()).containsExactly(10, 42, 42);
        assertThat(scaling.unit()).containsExactly(2, 2, 2);
    }

    @Test
    void recentFramesGiveASeriesItsOwnLevelAndUnit() {
        SignalStream stream = Fixtures.stream(1, "period: 1s");
        Origin origin = Fixtures.after(stream, new float[][] {{997}, {997}, {1000}, {1003}, {1003}});

        Scaling recent = new Scaling(new float[] {0}, new float[] {1}).recent(origin);

        assertThat(recent.level()).containsExactly(1000);
        assertThat(recent.unit()).containsExactly(3);
    }
}
