package tfm.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final Instant NOW = Instant.parse("2020-01-01T00:00:00Z");
    private static final Instant FRAME = Instant.parse("2010-01-25T07:00:00Z");

    private final Pace pace = new Pace(NOW);

    @Test
    void twoFramesAreSentEachSecond() {
        assertThat(pace.admits(FRAME, NOW)).isTrue();
        assertThat(pace.admits(FRAME, NOW.plusMillis(499))).isFalse();
        assertThat(pace.admits(FRAME, NOW.plusMillis(500))).isTrue();
    }

    @Test
    void aFrameWaitsUntilTheForecastsAreWithinHalfAnHour() {
        pace.forecasted(FRAME.minus(Duration.ofMinutes(35)));
        assertThat(pace.admits(FRAME, NOW)).isFalse();

        pace.forecasted(FRAME.minus(Duration.ofMinutes(30)));
        assertThat(pace.admits(FRAME, NOW)).isTrue();
    }

    @Test
    void itWaitsFiveSecondsAtMost() {
        pace.forecasted(FRAME.minus(Duration.ofDays(1)));

        assertThat(pace.admits(FRAME, NOW.plusMillis(4999))).isFalse();
        assertThat(pace.admits(FRAME, NOW.plusSeconds(5))).isTrue();
        assertThat(pace.admits(FRAME, NOW.plusSeconds(6))).isFalse();
    }

    @Test
    void noFrameOfTheFutureIsSent() {
        assertThat(pace.admits(NOW.plusSeconds(60), NOW)).isFalse();
    }
}
