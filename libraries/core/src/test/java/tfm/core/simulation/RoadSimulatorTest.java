package tfm.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoadSimulatorTest {
    private final float[][] week = new RoadSimulator(3).next(7 * 288);

    @Test
    void aSeedGivesTheSameTraffic() {
        assertThat(new RoadSimulator(3).next(7 * 288)).isEqualTo(week);
    }

    @Test
    void weekdayMorningsAreSlowerThanNightsAndSundayMornings() {
        assertThat(meanSpeed(8 * 12)).isLessThan(0.8 * meanSpeed(3 * 12)).isLessThan(0.8 * meanSpeed(6 * 288 + 8 * 12));
    }

    @Test
    void aJunctionsQueueLiesUpstreamOfIt() {
        float[] evening = week[17 * 12 + 6];

        assertThat(evening[5]).isLessThan(evening[7]);
    }

    @Test
    void sensorsDropOutNowAndThen() {
        long gaps = Arrays.stream(week)
                .filter(frame -> IntStream.range(0, frame.length).anyMatch(i -> Float.isNaN(frame[i])))
                .count();

        assertThat(gaps).isBetween(10L, week.length / 2L);
    }

    private double meanSpeed(int frame) {
        return IntStream.range(0, 48)
                .mapToDouble(i -> week[frame][i])
                .filter(Double::isFinite)
                .average()
                .orElseThrow();
    }
}
