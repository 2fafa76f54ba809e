package tfm.streamapp.recent;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Score;

/**
 * A series' recent past, each list oldest first.
 *
 * @param forecasts the newest, after a few earlier ones
 */
public record SeriesSnapshot(List<Seen> frames, List<Forecast> forecasts, List<Score> scores, Optional<Match> match) {
    /** A frame with NaN in its gaps, and when it came by the wall clock. */
    public record Seen(Instant time, Instant arrived, float[] readings) {}

    public Seen newest() {
        return frames.get(frames.size() - 1);
    }
}
