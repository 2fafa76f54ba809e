package tfm.core.forecast.quantile;

import java.time.Duration;
import java.time.Instant;
import tfm.core.definition.SeasonLengths;
import tfm.core.forecast.profile.Calendar;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Season;
import tfm.core.forecast.profile.Week;

/** Where a time lies in the day, the week and each other season. What the training frames were too short for stays 0. */
record CalendarFeatures(Profiles profiles) {

    /** Weekdays are told apart once each has come four times. */
    private static final Duration FORTNIGHT = Duration.ofDays(14);

    private static final int DAY_HARMONICS = 6;
    private static final int SEASON_HARMONICS = 2;

    void add(Instant time, Columns columns) {
        if (profiles.hasDays()) {
            Calendar calendar = profiles.calendar();
            long day = calendar.day(time);
            addPhase(profiles.season(SeasonLengths.DAY), DAY_HARMONICS, time, columns);
            for (int kind = 0; kind < Week.KINDS; kind++) {
                columns.about("kind of day").add(calendar.kind(day) == kind);
            }
            for (int weekday = 1; weekday <= 7; weekday++) {
                columns.about("weekday").add(profiles.learns(FORTNIGHT) && Calendar.weekday(day) == weekday);
            }
            for (long near = day - 1; near <= day + 1; near++) {
                columns.about("holiday").add(calendar.isHoliday(near) && (near == day || profiles.learns(FORTNIGHT)));
            }
        }
        profiles.others().forEach(season -> addPhase(season, SEASON_HARMONICS, time, columns));
    }

    private void addPhase(Season season, int harmonics, Instant time, Columns columns) {
        columns.about("phase " + season.length().toMillis());
        double phase = season.phase(time);
        boolean learned = profiles.learns(season.length());
        for (int k = 1; k <= harmonics; k++) {
            columns.add(learned ? Math.sin(k * phase) : 0);
            columns.add(learned ? Math.cos(k * phase) : 0);
        }
    }
}
