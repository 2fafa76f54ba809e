package tfm.core.legacy;

import java.time.Duration;
import java.time.Instant;
import tfm.core.forecast.profile.Season;

/** Where a time lies in a season, as the encoder sees it: the weekday for a week, and otherwise sines and cosines. */
final class SeasonPosition {
    private static final Duration WEEK = Duration.ofDays(7);
    private static final int HARMONICS = 8;

    private SeasonPosition() {}

    static int width(Season season) {
        return season.length().equals(WEEK) ? 7 : 2 * HARMONICS;
    }

    static float[] of(Season season, Instant time) {
        float[] position = new float[width(season)];
        if (season.length().equals(WEEK)) {
            position[time.atZone(season.zone()).getDayOfWeek().getValue() - 1] = 1;
            return position;
        }
        double phase = season.phase(time);
        for (int k = 0; k < HARMONICS; k++) {
            position[2 * k] = (float) Math.sin((k + 1) * phase);
            position[2 * k + 1] = (float) Math.cos((k + 1) * phase);
        }
        return position;
    }
}
