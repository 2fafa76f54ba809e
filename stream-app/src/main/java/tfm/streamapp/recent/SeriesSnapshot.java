package tfm.streamapp.recent;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Score;
import tfm.core.forecast.StepForecast;

/**
 * A series' recent past, each list oldest first.
 *
 * @param forecasts the newest, after a few earlier ones
 * @param members of the newest forecast, by step; empty if they could not be read
 */
public record SeriesSnapshot(
        List<Seen> frames,
        List<Forecast> forecasts,
        List<StepForecast> members,
        List<Score> scores,
        Optional<Match> match) {
    /** A frame with NaN in its gaps, when it came by the wall clock, and its projection. */
    public record Seen(Instant time, Instant arrived, float[] readings, float[] coefficients) {}

    public Seen newest() {
        return frames.get(frames.size() - 1);
    }
}
