package tfm.cli.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.simulation.RoadSimulator;

/** When the demo's next frame is due. It slows down for a machine that cannot forecast two frames a second. */
final class Pace {
    private static final Duration BETWEEN_FRAMES = Duration.ofMillis(500);

    /** In simulated time. The dashboard draws no forecast whose whole horizon has passed. */
    private static final Duration MOST_AHEAD = RoadSimulator.PERIOD.multipliedBy(6);

    /** The feed never stops, since the forecast that it waits for may never come. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

    private Instant due;
    private @Nullable Instant forecast;

    Pace(Instant now) {
        due = now;
    }

    void forecasted(Instant frame) {
        forecast = frame;
    }

    /** Whether to send the frame of this simulated time now. If so, it counts as sent. */
    boolean admits(Instant frame, Instant now) {
        boolean ahead = forecast != null && frame.isAfter(forecast.plus(MOST_AHEAD));
        if (now.isBefore(ahead ? due.plus(LONGEST_WAIT) : due) || !frame.isBefore(now)) {
            return false;
        }
        due = Collections.max(List.of(due.plus(BETWEEN_FRAMES), now));
        return true;
    }
}
