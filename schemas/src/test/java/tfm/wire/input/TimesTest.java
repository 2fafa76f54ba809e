package tfm.wire.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final ZoneId LOS_ANGELES = ZoneId.of("America/Los_Angeles");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2016-07-01",
                "2016-07-01T00:00",
                "2016-07-01 00:00:00.000",
                "2016-07-01T07:00:00Z",
                "2016-07-01T09:00+02:00",
                "2016-07-01T09:00:00+0200",
                "2016-07-01 09:00:00+02",
                "1467356400000"
            })
    void readsEachSpellingOfOneTime(String text) {
        assertThat(Times.parse(text, LOS_ANGELES)).hasValue(Instant.parse("2016-07-01T07:00:00Z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "noon", "07/01/2016", "2016-02-30T00:00", "1467356400000000", "99999999999999999999"})
    void refusesWhatIsNoTime(String text) {
        assertThat(Times.parse(text, LOS_ANGELES)).isEmpty();
    }
}
