package tfm.io.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns that look like one role and have another. */
class ColumnRolesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        id,sensor,time,value~1,a,2024-03-13,1.5~2,b,2024-03-13,2.5~3,a,2024-03-14,1~4,a,2024-03-15,2 | | a b | 1d | 2024-03-15T00:00:00Z
        dyna_id,time,entity_id,speed~0,2024-03-13,77,1.5~1,2024-03-14,77,2.5~2,2024-03-15,77,1 | --feature=speed | 77 | 1d | 2024-03-15T00:00:00Z
        id,time,a,b~1,2024-03-11,1.5,2~2,2024-03-12,1,2~3,2024-03-13,1,3~4,2024-03-14,2,2~5,2024-03-15,1,2 | | a b | 1d | 2024-03-15T00:00:00Z
        ,time,a,b~2,2024-03-13,1.5,2.5~0,2024-03-14,1.1,2.9~2,2024-03-15,1.7,2.2 | | a b | 1d | 2024-03-15T00:00:00Z
        time,E,W~2023-10-29 01:00,41,37~2023-10-29 02:00,12,15~2023-10-29 02:00,12,11~2023-10-29 03:00,5,8 | --zone=Europe/Berlin | E W | 1h | 2023-10-29T03:00:00+01:00
        Hour Ending,a,b~2023-11-05 01:00,1,2.5~2023-11-05 02:00,2,3.5~2023-11-05 02:00 DST,3,1.5 | --zone=America/Chicago | a b | 1h | 2023-11-05T02:00:00-06:00
        Date,Hr_End,load~2024-03-13,22,1.5~2024-03-13,23,2.5~2024-03-13,24,2 | | load | 1h | 2024-03-14T00:00:00Z
        Jahr,Monat,Tag,Stunde,a~2024,3,13,0,1.5~2024,3,13,1,2.5~2024,3,13,2,2 | | a | 1h | 2024-03-13T02:00:00Z
        Date;Time;a~13/03/2004;18.00.00;2,6~13/03/2004;19.00.00;2,5~13/03/2004;20.00.00;2 | --time-column=Date,Time~--time-format=dd/MM/yyyy HH.mm.ss | a | 1h | 2004-03-13T20:00:00Z
        year,quarter,a~2020,1,1.5~2020,2,1.1~2020,3,1.7~2020,4,1.2 | | a | 3mo | 2020-10-01T00:00:00Z
        when,a~2020Q1,1.5~2020Q2,1.1~2020Q3,1.7~2020Q4,1.2 | | a | 3mo | 2020-10-01T00:00:00Z
        year,a~1960,1.5~1961,1.1~1962,1.7 | --time-column=year~--time-format=yyyy | a | 12mo | 1962-01-01T00:00:00Z
        """)
    void theElementsAndTimesAreFound(String table, String options, String ids, String period, String last)
            throws IOException {
        InitSummary understood = init(table, options).understood();

        assertThat(understood.ids()).containsExactly(ids.split(" "));
        assertThat(List.of(understood.period(), understood.to(), understood.merged()))
                .containsExactly(period, last, 0L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        time,unix,a~2024-03-13,1710288000,1.5~2024-03-14,1710374400,2.5~2024-03-15,1710460800,2 | --ignore-columns unix
        date,SETTLEMENT_PERIOD,a~2024-03-13,1,1.5~2024-03-13,2,2.5~2024-03-14,1,2~2024-03-14,2,3 | --time-column C,D
        """)
    void aColumnOfTimeIsNoElement(String table, String option) throws IOException {
        assertRefused(() -> init(table, null), option);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        from,to,distance,weight~a,b,300,0.3~b,c,900,0.01 | --weights=distance | values in column 'distance'
        from,to,distance,weight~a,b,300,0.3~b,c,900,0.01 |                    | values in column 'weight'
        u,v,key,osmid,length_m~a,b,0,71,30~b,c,0,72,90   | --weights=value    | values in column 'length_m'
        from,to,road_km~a,b,0.3~b,c,0.9                  |                    | check 'weights: distance'
        ,a,b,c~a,0,3000,0~b,3000,0,200~c,0,200,0         |                    | check 'weights: value'
        from,to~a,b~b,c                                  |                    | check 'zone: UTC'
        """)
    void aNoteSaysWhatWasTaken(String graph, String option, String note) throws IOException {
        Drafted drafted = init(
                "time,a,b,c~2024-03-13T00:00+01:00,1,2,3~2024-03-14T00:00+01:00,2,3,1~2024-03-15T00:00+01:00,3,1,2",
                "--edges=" + write("graph.csv", graph) + "~" + Objects.requireNonNullElse(option, ""));

        assertThat(drafted.notes()).contains(note);
    }

    private Drafted init(String table, String options) throws IOException {
        return Drafted.of(
                folder,
                write("frames.csv", table),
                Objects.requireNonNullElse(options, "").split("~"));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
    }
}
