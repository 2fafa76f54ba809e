package tfm.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Layout;

class FrameTableTest {
    private static final StreamDefinition DEFINITION =
            StreamDefinition.parse("name: s\ndomain: {edges: e}\nzone: America/Los_Angeles");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,,3\n4,5,6",
                "701,702,703\n1.5,NA,3\n4,5,6",
                "703, 701 ,\"702\"\r\n3,1.5,n/a\r\n\r\n6,4,5\r\n",
                "\uFEFF# speeds\n0,1,2\n1.5,NaN,3\n4,5,6",
                ",701,702,703\n0,1.5,null,3\n1,4,5,6",
                "time,701,702,703\n2024-03-13 10:05,1.5,,3\n2024-03-13 10:10,4,5,6",
                "2024-03-13T10:05,1.5,,3\n2024-03-13T10:10,4e0,5,6"
            })
    void readsTheSameFramesFromEachForm(String text) {
        assertThat(parse(text, null).values()).isEqualTo(new float[][] {{1.5f, Float.NaN, 3}, {4, 5, 6}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-03-13T10:05", "2024-03-13T17:05:00Z", "1710349500", "1710349500000"})
    void readsTheSameTimeFromEachForm(String time) {
        assertThat(parse("time,701,702,703\n" + time + ",1,2,3", null).times())
                .containsExactly(Instant.parse("2024-03-13T17:05:00Z"));
    }

    @Test
    void theHourThatRepeatsInAutumnIsTwoHours() {
        String text = Stream.of("01:00", "01:30", "01:00", "01:30", "02:00")
                .map(clock -> "2017-11-05 " + clock + ",1,2,3")
                .collect(Collectors.joining("\n"));

        assertThat(parse(text, null).times())
                .isEqualTo(IntStream.range(0, 5)
                        .mapToObj(i -> Instant.parse("2017-11-05T08:00:00Z").plusSeconds(1800L * i))
                        .toList());
    }

    @Test
    void theFlagSettlesADoubt() {
        assertThat(parse("0,1,2\n4,5,6", false).values()).hasDimensions(2, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1,2                                | a row has 2 values, but s has 3 elements
            1,2,3~4,5                          | line 2: 2 cells, but line 1 has 3
            1,2,3~4,five,6                     | line 2: 'five' in column 2 is not a number
            1,2,3~#DIV/0!,5,6                  | line 2: '#DIV/0!' in column 1 is not a number
            1,2f,3~4,5,6                       | line 1: '2f' in column 2 is not a number
            701,702,999~1,2,3                  | the column '999' is not an element of s
            1,5;2,5;3~4;5;6                    | semicolons
            time,701,702,703~03/04/2024,1,2,3  | line 2: '03/04/2024' is not a time
            "# nothing"                        | no rows
            """)
    void namesWhatIsWrong(String text, String message) {
        assertThatThrownBy(() -> parse(text.replace('~', '\n'), null))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static FrameTable parse(String text, Boolean header) {
        Domain domain = Domain.ofLaplacian(new Layout(List.of("701", "702", "703")), true, new double[3][3]);
        return FrameTable.parse(text.getBytes(UTF_8), Columns.of(DEFINITION, domain), header, note -> {});
    }
}
