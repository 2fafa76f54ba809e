package tfm.core.forecast.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.core.Fixtures.NAN;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Fixtures;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class ProfileReaderTest {
    /** A Monday. */
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

    private static final String DAILY = "period: 1d\nforecast: {horizon: 20, seasons: [7d]}";

    @Test
    void aDayIsForecastFromEarlierDaysOfItsKind() {
        // Each day reads its own number. Day 13 is a Sunday, and day 14 a Monday.
        ProfileReader profiles = reader(DAILY, Week.USUAL, 13, day -> new float[] {day});

        assertThat(profiles.base(0)).containsExactly(6);
        assertThat(profiles.evidence(1)).isEqualTo(10);
        // The median of days 0 to 4 and 7 to 11, the last of them, and the two Mondays under a decay of 0.7.
        List<float[]> all = new ArrayList<>();
        profiles.all(1, (cycle, profile) -> all.add(profile));
        assertThat(all.subList(1, 4)).containsExactly(new float[] {5.5f}, new float[] {11}, new float[] {7 / 1.7f});
    }

    @Test
    void aHolidayIsLikeASundayAndIsLeftOutOfLaterDays() {
        IntFunction<float[]> frames = day -> new float[] {day == 2 ? 1 : day % 7 == 6 ? 20 : day % 7 == 5 ? 50 : 100};

        ProfileReader profiles = reader(DAILY + "\nholidays: [2024-01-03, 2024-01-10]", Week.USUAL, 8, frames);

        assertThat(profiles.base(0)[0]).isCloseTo(100, within(1e-4f));
        assertThat(profiles.base(1)).containsExactly(20);
    }

    @Test
    void aWeekendCanBeFridayAndSaturday() {
        ProfileReader profiles =
                reader(DAILY, new Week(6, 5), 14, day -> new float[] {day % 7 == 4 ? 10 : day % 7 == 5 ? 40 : 100});

        assertThat(IntStream.range(0, 7).map(step -> Math.round(profiles.base(step)[0])))
                .containsExactly(100, 100, 100, 100, 10, 40, 100);
    }

    @Test
    void aStepWeeksAheadStillHasAllItsDays() {
        assertThat(reader(DAILY, Week.USUAL, 70, day -> new float[] {day}).evidence(19))
                .isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-03-31T08:00", "2024-10-27T08:00"})
    void earlierDaysFollowTheLocalClock(LocalDateTime change) {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        int origin =
                (int) Duration.between(START, change.atZone(berlin).toInstant()).toHours();

        ProfileReader profiles = reader(
                "period: 1h\nzone: Europe/Berlin\nforecast: {seasons: [1d]}", Week.USUAL, origin, hour -> new float[] {
                    START.plusSeconds(3600L * hour).atZone(berlin).getHour()
                });

        assertThat(profiles.base(0)[0]).isCloseTo(8, within(1e-4f));
    }

    @Test
    void hoursThatNeverHaveAReadingTakeTheQuieterOfTheHoursAroundThem() {
        IntFunction<float[]> frames = hour -> new float[] {hour % 24 < 6 ? NAN : hour % 24 == 23 ? 3 : 500};

        ProfileReader profiles =
                reader("period: 1h\nmin: 0\nforecast: {seasons: [1d]}", Week.USUAL, 3 * 24 + 18, frames);

        assertThat(IntStream.range(4, 13).map(step -> Math.round(profiles.base(step)[0])))
                .containsExactly(500, 3, 3, 3, 3, 3, 3, 3, 500);
    }

    @Test
    void anElementWithoutEarlierDaysBorrowsFromItsNeighbors() {
        assertThat(reader(DAILY, Week.USUAL, 1, day -> new float[] {10, NAN, 30})
                        .base(0))
                .containsExactly(10, 20, 30);
    }

    @Test
    void anotherSeasonGivesTheDecayedMeanOfItsCycles() {
        ProfileReader profiles =
                reader("period: 1m\nforecast: {seasons: [10m]}", Week.USUAL, 20, minute -> new float[] {minute});

        assertThat(profiles.base(3)[0]).isCloseTo((13 + 0.7f * 3) / 1.7f, within(1e-5f));
        assertThat(profiles.base(13)).isEqualTo(profiles.base(3));
    }

    private static ProfileReader reader(String settings, Week week, int origin, IntFunction<float[]> frame) {
        int values = frame.apply(0).length;
        SignalStream stream = Fixtures.stream(values, settings);
        History history = ArrayHistory.of(
                stream.grid(START),
                IntStream.range(0, origin + 30).mapToObj(frame).toArray(float[][]::new));
        return new ProfileReader(
                stream,
                new Profiles(
                        stream.definition(),
                        stream.definition().requireForecast().knownSeasons(),
                        new Profiles.Choice(Duration.ofDays(100), week, 0, Clock.LOCAL)),
                new Origin(history, origin),
                Scaling.identity(values),
                new float[values],
                Tensor.floats(values, i -> 1000));
    }
}
