package tfm.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.definition.ClockPeriods;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;

class TimeGridTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @ParameterizedTest
    @CsvSource({
        "1d, 2023-10-27T22:00:00Z, 3, 2023-10-30T23:00:00Z",
        "7d, 2024-03-24T23:00:00Z, 1, 2024-03-31T22:00:00Z",
        "12h, 2023-10-28T22:00:00Z, 2, 2023-10-29T22:00:00Z",
        "1mo, 2009-12-31T23:00:00Z, 72, 2015-12-31T23:00:00Z",
        "1mo, 2024-02-29T11:00:00Z, 1, 2024-03-31T10:00:00Z",
        "1mo, 2024-01-15T11:00:00Z, -2, 2023-11-15T11:00:00Z",
        "3mo, 1999-12-31T23:00:00Z, 402, 2100-06-30T22:00:00Z"
    })
    void daysAndMonthsFollowTheLocalCalendar(String period, Instant start, long slot, Instant time) {
        TimeGrid grid = new TimeGrid(start, Durations.parse(period), BERLIN);

        assertThat(grid.time(slot)).isEqualTo(time);
        assertThat(grid.slot(time)).isEqualTo(slot);
        assertThat(Durations.format(grid.period())).isEqualTo(period);
    }

    @Test
    void aQuarterBeginsWithItsFirstMonth() {
        ClockPeriods quarters = new ClockPeriods(Durations.parse("3mo"), BERLIN);
        Instant start = quarters.start(Instant.parse("2024-06-30T21:00:00Z"));

        assertThat(start).isEqualTo("2024-03-31T22:00:00Z");
        assertThat(quarters.end(start)).isEqualTo("2024-06-30T22:00:00Z");
    }

    @ParameterizedTest
    @CsvSource({"2024-02-28, false", "2024-02-29, false", "2024-03-01, true", "2024-03-02, false"})
    void aMonthlyForecastIsDueOnTheFirst(LocalDate day, boolean due) {
        StreamDefinition definition =
                StreamDefinition.parse("{name: s, domain: {grid: [1, 2]}, period: 1d, forecast: {every: 1mo}}");
        ZonedDateTime time = day.atStartOfDay(BERLIN);

        assertThat(definition
                        .requireForecast()
                        .isDue(time.minusDays(1).toInstant(), time.toInstant(), Duration.ofDays(1), BERLIN))
                .isEqualTo(due);
    }
}
