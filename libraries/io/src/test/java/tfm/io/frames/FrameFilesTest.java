package tfm.io.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.cli.Run.tfm;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.cli.files.FrameOptions;
import tfm.core.history.ArrayHistory;
import tfm.io.domain.DefinitionFile;
import tfm.io.table.Format;
import tfm.io.table.Tables;

/** Files of frames as users have them, through {@code tfm project}. */
class FrameFilesTest {
    @TempDir
    static Path folder;

    private static Path definition;
    private static String clean;

    @BeforeAll
    static void define() throws IOException {
        write("edges.csv", "701,702\n702,703\n703,704");
        definition = write(
                "s.yaml",
                "{name: s, domain: {edges: edges.csv, normalize: false}, period: 5m, zone: America/Los_Angeles}");
        clean = project(write("clean.csv", Forms.CLEAN)).out();
    }

    static Stream<Arguments> forms() {
        return Forms.all().entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
    }

    @Test
    void theCleanFileGivesEachRowsSumInItsHarmonicMode() {
        assertThat(clean.lines().filter(row -> !row.contains("NaN"))).hasSize(6);
        assertThat(Math.abs(Double.parseDouble(clean.split(",", -1)[0])))
                .isCloseTo((61.5 + 40.25 + 12 - 3.5) / 2, within(1e-4));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void eachFormGivesTheSameCoefficients(String name, byte[] file) throws IOException {
        Run run = project(Files.write(folder.resolve("form"), file));
        assertThat(run.out()).as(run.err()).isEqualTo(clean);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void eachFormWithTimesGivesTheSameTimes(String name, byte[] file) throws IOException {
        DefinitionFile defined = DefinitionFile.read(definition, Map.of(), note -> {});
        Frames frames = new FrameOptions()
                .readWhole(
                        Files.write(folder.resolve("form"), file), defined.definition(), defined.domain(), note -> {});
        assertThat(frames.knownTimes())
                .isEqualTo(
                        name.matches("wide.*|long.*|newest first|the time last")
                                ? IntStream.range(0, 6)
                                        .mapToObj(row -> Instant.parse("2024-03-13T17:05:00Z")
                                                .plusSeconds(300L * row))
                                        .toList()
                                : null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      semicolons and decimal commas | semicolon-separated UTF-8 text with decimal commas; a header of numeric ids
      Windows-1252                  | Windows-1252 text, from line 2 after a title
      pandas' index                 | column 1 ignored as an index
      regions in rows               | transposed
      wide, month first             | times in the column 'time' as month/day/year
      long, epoch seconds           | a row for each reading, with ids in the column 'sensor'
      newest first                  | put the rows in the order of their times
      plain.mat                     | the array 'tc' of shape [4, 6], transposed
      """)
    void saysWhatItDecided(String form, String note) throws IOException {
        assertThat(project(Files.write(folder.resolve("form"), Forms.all().get(form)))
                        .err())
                .contains(note);
    }

    @Test
    void standardInputIsAFile() {
        InputStream before = System.in;
        System.setIn(new ByteArrayInputStream(Forms.all().get("gzip")));
        try {
            assertThat(project("-").out()).isEqualTo(clean);
        } finally {
            System.setIn(before);
        }
    }

    @Test
    void aNamePicksAnArrayAndAFlagAFeature() {
        assertThat(project(Forms.path("two.npz:speed")).out()).isEqualTo(clean);
        assertThat(project(Forms.path("two.mat:speed")).out()).isEqualTo(clean);
        assertThat(project(Forms.path("features.npz"), "--feature", 1).out()).isEqualTo(clean);
        project(Forms.path("two.npz")).assertRefused("flow [6, 4], speed [6, 4]", "FILE:NAME");
        project(Forms.path("features.npz")).assertRefused("3 features", "--feature");
        project(Forms.path("pickled.npy")).assertRefused("pickled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"u1", "i1", "u2", "i2", "u4", "i4", "i8", "u8"})
    void eachIntegerTypeIsRead(String type) throws IOException {
        assertThat(project(Forms.path("whole-" + type + ".npy")).out())
                .hasLineCount(2)
                .isEqualTo(project(write("f", "1,2,3,100\n5,6,7,8")).out());
    }

    @Test
    void aHeaderThatPromisesTooMuchIsRefused() throws IOException {
        String file = new String(Forms.array("f4.npy"), ISO_8859_1)
                .replace("(6, 4), }" + " ".repeat(10), "(60000000000, 4), }");
        project(Files.writeString(folder.resolve("f"), file, ISO_8859_1))
                .assertRefused("promises the shape [60000000000, 4]", "but 96 follow");
        project(Files.write(folder.resolve("f"), Arrays.copyOf(Forms.array("plain.mat"), 200)))
                .assertRefused("promises");
        project(write("f", "1,".repeat(200_000))).assertRefused("limit of 100000 values");
    }

    /** The flags settle the doubt, and the result is that of the last table. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      03/04/2024,1,2,3,4~03/05/2024,5,6,7,8           | day or its month first | --time-format mdy    | 1,2,3,4~5,6,7,8
      1,234\t2\t3\t4~5,678\t6\t7\t8                   | could be 1234.0 or 1.234 | --decimal comma    | 1.234,2,3,4~5.678,6,7,8
      1,2,3,4~,,,~5,6,7,8                             | has only separators    | --empty-rows skip    | 1,2,3,4~5,6,7,8
      9,7,8,5~.5,.5,.5,.5~.5,.5,.5,.5~.5,.5,.5,.5~.5,.5,.5,.5 | ids or a frame | --no-header | 9.0,7,8,5~.5,.5,.5,.5~.5,.5,.5,.5~.5,.5,.5,.5~.5,.5,.5,.5
      time,id,flow,speed~2024-01-01,701,5,6           | could hold its value   | --feature speed      | 6,NA,NA,NA
      """)
    void aRealDoubtNamesItsFlag(String table, String doubt, String flags, String same) throws IOException {
        Path file = write("doubt", table);
        project(file).assertRefused(doubt, flags);
        assertThat(project(file, (Object[]) flags.split(" ")).out())
                .isNotEmpty()
                .isEqualTo(project(write("f", same)).out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      1,2                                 | a row has 2 values, but s has 4 elements
      1,2,3,4~4,5~1,2,3,4                 | line 2: 2 cells, but line 1 has 4
      1,2,3,4~4,five,6,7                  | line 2: 'five' in column 2 is not a number
      1,2,3,4~#DIV/0!,5,6,7               | line 2: '#DIV/0!' in column 1 is not a number
      1,2f,3,4~4,5,6,7                    | line 1: '2f' in column 2 is not a number
      701,702,703,999~1,2,3,4             | the column '999' is not an element of s
      701,702,704,705~70.5,70.5,70.5,70.5 | the column '705' is not an element of s
            ,0,1,2~0,1.5,2,3~1,4,5,6            | a row has 3 values, but s has 4 elements
            1710324000,1,2,3~1710324300,4,5,6   | a row has 3 values, but s has 4 elements
            ,701,702,703,704~0,1,2,3,4~1,1,2,3,4~Total,2,4,6,8 | line 4: 'Total' looks like a spreadsheet's sum
            701,702,703~1,2,3                   | there is no column for '704'
      time,id,value~2024-01-01,999,1      | '999' is not an element of s
      time,id,value~2024-01-01,701,1~2024-01-01,701,2 | line 3: '701' has the value 2.0, but had 1.0
      2024-02-28,1,2,3,4~2024-02-30,1,2,3,4 | line 2: '2024-02-30' is not a time
      "# nothing"                         | no rows
      """)
    void whatIsWrongIsNamed(String table, String message) throws IOException {
        project(write("f.csv", table)).assertRefused("f.csv: ", message);
    }

    @Test
    void idsMatchWhateverTheirCaseAndSpacesAndStayText() throws IOException {
        write("odd.csv", "from,to\n=1+1,<script>\n<script>,\"a,\"\"b\"\"\"");
        Path odd = write("odd.yaml", "{name: odd, domain: {edges: odd.csv, normalize: false}}");
        String once = tfm(
                        "project",
                        odd,
                        "--frames",
                        write("f", "\"A,\"\"B\"\"\", <SCRIPT> ,=1+1\n1,2,6"),
                        "--part",
                        "harmonic")
                .out();
        assertThat(once).startsWith("'=1+1,<script>,\"a,\"\"b\"\"\"\n");
        assertThat(tfm("project", odd, "--frames", write("f", once)).exitCode()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"2017-03-12, 276", "2017-11-05, 300"})
    void aDayOnWhichTheClocksChangeHasNoFalseGap(LocalDate day, int count) throws IOException {
        ZonedDateTime midnight = day.atStartOfDay(ZoneId.of("America/Los_Angeles"));
        String table = Stream.iterate(midnight, time -> time.toLocalDate().equals(day), time -> time.plusMinutes(5))
                .map(time -> time.toLocalDateTime() + ",1,2,3,4\n")
                .collect(Collectors.joining());
        DefinitionFile defined = DefinitionFile.read(definition, Map.of(), note -> {});
        ArrayHistory history = new FrameOptions()
                .readWhole(write("f", table), defined.definition(), defined.domain(), note -> {})
                .history();
        assertThat(history.size()).isEqualTo(count);
        assertThat(history.slot(count - 1)).isEqualTo(count - 1);
    }

    @Test
    void aLongTableOfThreeColumnsIsNotTakenForThreeSensors() throws IOException {
        Path three = write("three.yaml", "{name: three, domain: {grid: [1, 3]}}");
        String table = "A,0,1.5~A,1,2.5~A,2,3.5~B,0,4.5~B,1,5.5~B,2,6.5";
        String wide = tfm("project", three, "--frames", write("f", "1.5,2.5,3.5~4.5,5.5,6.5"))
                .out();
        assertThat(tfm(
                                "project",
                                three,
                                "--frames",
                                write("f", table.replace("A", "1710324000").replace("B", "1710324300")))
                        .out())
                .isEqualTo(wide);
        Path steps = write("f", table.replace("A", "0").replace("B", "1"));
        tfm("project", three, "--frames", steps).assertRefused("--time-column 1 --element-column 2");
        assertThat(tfm("project", three, "--frames", steps, "--time-column", 1, "--element-column", 2)
                        .out())
                .isEqualTo(wide);
    }

    @Test
    void anOutputNeverReplacesAnInput() throws IOException {
        Path file = write("own.csv", Forms.CLEAN);
        project(file, "--out", folder.resolve("./own.csv")).assertRefused("also reads");
        assertThat(file).hasContent(Forms.CLEAN);
    }

    private static Run project(Object frames, Object... flags) {
        return tfm(Stream.concat(Stream.of("project", definition, "--frames", frames), Arrays.stream(flags))
                .toArray());
    }

    private static Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        701,702,703,704,qc~1,2,3,4,0~5,6,7,8,1           | leaves it out | --ignore-columns qc     | 1,2,3,4~5,6,7,8
        time,701,702,703,704~45364.5,1,2,3,4~45364.75,5,6,7,8 | number for a day | --time-format none | 1,2,3,4~5,6,7,8
        701,702,703,704~1,2,3,4~5,6,7~1,2,3,4            | 3 cells       | --short-rows missing    | 1,2,3,4~5,6,7,NA~1,2,3,4
        ,701,702,703,704~0,1,2,3,4~1,5,6,7,8~3,1,2,3,4   | from 1 to 3   | --empty-rows missing    | 1,2,3,4~5,6,7,8~NA,NA,NA,NA~1,2,3,4
        ,701,702,703,704~0,1,2,3,4~1,5,6,7,8~3,1,2,3,4   | from 1 to 3   | --empty-rows skip       | 1,2,3,4~5,6,7,8~1,2,3,4
        """)
    void anOptionSaysWhatAColumnOrAGapIs(String table, String doubt, String flags, String same) throws IOException {
        aRealDoubtNamesItsFlag(table, doubt, flags, same);
    }

    @Test
    void aNewestFirstTableKeepsTheHourThatRepeats() throws IOException {
        List<Instant> times = IntStream.range(0, 10)
                .mapToObj(row -> Instant.parse("2017-11-05T07:00:00Z").plusSeconds(1800L * row))
                .toList();
        DefinitionFile defined = DefinitionFile.read(definition, Map.of(), note -> {});
        String table = IntStream.iterate(9, row -> row >= 0, row -> row - 1)
                .mapToObj(row -> LocalDateTime.ofInstant(
                                times.get(row), defined.definition().zone()) + "," + row + ",2,3,4\n")
                .collect(Collectors.joining());
        Frames frames =
                new FrameOptions().readWhole(write("f", table), defined.definition(), defined.domain(), note -> {});

        assertThat(frames.knownTimes()).isEqualTo(times);
        assertThat(Arrays.stream(frames.values()).map(frame -> (int) frame[0]))
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    }

    @Test
    void aNamePicksASheetAndWhatATypedFileLacksIsNamed() {
        Path sheets = Forms.path("../tables/two-sheets.xlsx");

        assertThat(project(sheets + ":Sheet").out()).isEqualTo(clean);
        project(sheets).assertRefused("[Sheet, Notes]", "FILE:NAME");
        project(sheets + ":Notes").assertRefused("the formula in A1 has no result");
        project(Forms.path("../tables/nested.parquet")).assertRefused("'values' holds lists");
        project(Forms.path("../tables/periods.parquet")).assertRefused("to_timestamp()");
    }

    @Test
    void parquetThatIsWrittenReadsLikeTheCsv() throws IOException {
        Path frames = write("f", "1.5,2,3,4~5,6,7,8.25");
        Path parquet = folder.resolve("harmonic.parquet");
        project(frames, "--part", "harmonic", "--out", parquet);

        assertThat(Tables.open(parquet, Format.NONE, 0).head())
                .map(row -> row.cells().size() + " " + (float) row.number(3))
                .containsExactly("4 704.0", "4 2.625", "4 6.5625");
    }
}
