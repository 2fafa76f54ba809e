package tfm.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScalingTest {
    @Test
    void ignoresAWildReadingAndGivesAUnitToConstantAndSilentElements() {
        List<float[]> frames = IntStream.range(0, 201)
                .mapToObj(i -> new float[] {i == 200 ? 1e15f : i % 2 == 0 ? 8 : 12, 42, Float.NaN})
                .toList();

        Scaling scaling = Scaling.of(frames, 3);

        assertThat(scaling.level()).containsExactly(10, 42, 42);
        assertThat(scaling.unit()).containsExactly(2, 0.42f, 2);
    }

    @Test
    void recentFramesGiveASeriesItsOwnLevelAndUnitWhateverAWildOneSays() {
        List<float[]> frames = IntStream.range(0, 300)
                .mapToObj(i -> new float[] {i < 44 ? 0 : i == 200 ? 1e15f : i == 201 ? 1000 : i % 2 == 0 ? 997 : 1003})
                .toList();

        Scaling recent = Scaling.identity(1).recent(frames);

        assertThat(recent.level()).containsExactly(1000);
        assertThat(recent.unit()).containsExactly(3);
    }

    @Test
    void aWildReadingIsAlsoLeftOutOfTheFirstFrames() {
        List<float[]> frames = IntStream.range(0, 9)
                .mapToObj(i -> new float[] {i == 4 ? 1e9f : i})
                .toList();

        assertThat(Scaling.identity(1).recent(frames).level()).containsExactly(4);
    }

    @Test
    void aSeriesFirstFramesLeanOnTheUsualUnit() {
        Scaling usual = new Scaling(new float[] {0, 7}, new float[] {5, 5});

        Scaling recent = usual.recent(List.of(new float[] {1000, Float.NaN}, new float[] {1000.1f, Float.NaN}));

        assertThat(recent.level()).containsExactly(new float[] {1000.05f, 7}, within(0.001f));
        assertThat(recent.unit()[0]).isBetween(3f, 5f);
    }

    @Test
    void theOffsetsBetweenSeriesAreNoVariation() {
        List<List<float[]>> series = Stream.of(0, 100, 5000)
                .map(offset -> List.of(new float[] {offset - 2}, new float[] {offset + 2}))
                .toList();

        Scaling typical = Scaling.typical(series, 1);

        assertThat(typical.level()).containsExactly(100);
        assertThat(typical.unit()).containsExactly(2);
    }
}
