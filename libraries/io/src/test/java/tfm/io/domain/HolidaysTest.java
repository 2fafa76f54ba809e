package tfm.io.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.definition.StreamDefinition;

class HolidaysTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date\n2019-01-01\n2019-02-15\n",
                "2019-02-15\n2019-01-01\n2019-01-01",
                "\uFEFFName;Datum\r\nNeujahr;01.01.2019\r\n\r\nFest;15.02.2019\r\n",
                ",ds,holiday\n0,2019-01-01 00:00:00,a\n1,2019-02-15 00:00:00,b\n",
                "1/1/2019,New Year\n2/15/2019,Fair\n",
                "day\n20190101\n20190215\n",
                "date,announced\n2019-01-01,2018-03-01\n2019-02-15,2018-03-01\n"
            })
    void aFileOfDatesIsReadAsPeopleSaveIt(String text) throws IOException {
        Files.writeString(folder.resolve("days.csv"), text);

        assertThat(dates("days.csv")).containsExactly(LocalDate.of(2019, 1, 1), LocalDate.of(2019, 2, 15));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      date/01-02-2019/03-04-2019          | day first or month first
      2019-02-30/2019-03-01               | line 1: '2019-02-30' is no date
      date/2019-01-01/soon                | line 3: 'soon' is no date
      from,to/2019-02-04,2019-02-10       | several columns have dates
      date/2019-01-01T00:00Z              | without a time zone
      """)
    void aFileThatLeavesDoubtIsRefusedWithTheCause(String lines, String cause) throws IOException {
        Files.writeString(folder.resolve("days.csv"), lines.replace('/', '\n'));

        assertThatThrownBy(() -> dates("days.csv")).hasMessageContainingAll("days.csv", cause);
    }

    @Test
    void aCountryGivesItsPublicHolidaysAndARegionAddsItsOwn() {
        LocalDate epiphany = LocalDate.of(2019, 1, 6);

        assertThat(dates("{country: US, region: WA}"))
                .contains(LocalDate.of(2018, 7, 4), LocalDate.of(2018, 11, 22))
                .doesNotContain(LocalDate.of(2018, 2, 14));
        assertThat(dates("{country: de}")).contains(LocalDate.of(2019, 10, 3)).doesNotContain(epiphany);
        assertThat(dates("{country: DE, region: BY, dates: [2019-12-24]}"))
                .contains(epiphany, LocalDate.of(2019, 12, 24));
    }

    @Test
    void anUnknownCountryOrRegionIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> dates("{country: USA}")).hasMessageContainingAll("holidays.country", "US, UY");
        assertThatThrownBy(() -> dates("{country: US, region: XX}")).hasMessageContainingAll("holidays.region", "WA");
    }

    private List<LocalDate> dates(String holidays) {
        StreamDefinition written =
                StreamDefinition.parse("{name: s, domain: {edges: e.csv}, holidays: " + holidays + "}");
        String stored =
                Holidays.lookedUp(folder.resolve("stream.yaml"), written).toJson();
        return StreamDefinition.parse(stored).holidays().requireDates();
    }
}
