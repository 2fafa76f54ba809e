package tfm.core.legacy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.forecast.profile.Season;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.TimeGrid;

class SeasonalProfileTest {
    private static final ZoneId LOS_ANGELES = ZoneId.of("America/Los_Angeles");
    private static final Season DAY = new Season(Duration.ofDays(1), LOS_ANGELES);

    @ParameterizedTest
    @CsvSource({"2017-03-12, 276", "2017-11-05, 300", "2017-06-01, 288"})
    void yesterdayFollowsTheLocalClock(LocalDate day, int slotsBack) {
        TimeGrid grid =
                new TimeGrid(day.minusDays(1).atTime(8, 0).atZone(LOS_ANGELES).toInstant(), Duration.ofMinutes(5));
        float[][] slots =
                IntStream.range(0, 400).mapToObj(slot -> new float[] {slot}).toArray(float[][]::new);
        Origin eight = new Origin(
                ArrayHistory.of(grid, slots),
                grid.slot(day.atTime(8, 0).atZone(LOS_ANGELES).toInstant()));

        assertThat(eight.slot()).isEqualTo(slotsBack);
        assertThat(new SeasonalProfile(DAY, 1, 1).at(eight, 0, new float[1], new float[] {500}))
                .containsExactly(0);
        assertThat(Features.position(DAY, eight.time(0))).isEqualTo(Features.position(DAY, grid.start()));
    }

    @Test
    void weighsRecentCyclesMoreAndSkipsGapsAndWildReadings() {
        float nan = Float.NaN;
        float[][] days = {{40, 40, nan}, {10, 9999, nan}};
        Origin origin = new Origin(ArrayHistory.of(new TimeGrid(Instant.EPOCH, Duration.ofDays(1)), days), 2);

        assertThat(new SeasonalProfile(DAY, 7, 0.5f).at(origin, 0, new float[3], new float[] {99, 99, 99}))
                .containsExactly((10 + 20) / 1.5f, 40, nan);
    }
}
