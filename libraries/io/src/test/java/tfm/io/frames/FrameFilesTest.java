package tfm.io.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static tfm.io.Refusals.assertRefused;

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
import java.util.ArrayList;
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
import tfm.core.history.ArrayHistory;
import tfm.core.tensor.Tensor;
import tfm.io.Flags;
import tfm.io.Forms;
import tfm.io.domain.DefinitionFile;
import tfm.io.file.ArrayWriter;
import tfm.io.table.Format;
import tfm.io.table.Tables;

/** Files of frames as users have them. */
class FrameFilesTest {
    private static final float[][] CLEAN =
            numbers(Forms.BODY.replace(",,", ",NA,").strip().replace('\n', '~'));

    @TempDir
    static Path folder;

    private static Path definition;
    private final List<String> notes = new ArrayList<>();

    @BeforeAll
    static void define() throws IOException {
        write("edges.csv", "701,702\n702,703\n703,704");
        definition = write("s.yaml", "{name: s, domain: {edges: edges.csv}, period: 5m, zone: America/Los_Angeles}");
    }

    static Stream<Arguments> forms() {
        return Forms.all().entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void eachFormGivesTheSameFramesAndTimes(String name, byte[] file) throws IOException {
        Frames frames = read(definition, Files.write(folder.resolve("form"), file));

        assertThat(frames.values()).as("%s", notes).isEqualTo(CLEAN);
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
        values(Files.write(folder.resolve("form"), Forms.all().get(form)));

        assertThat(String.join("\n", notes)).contains(note);
    }

    @Test
    void standardInputIsAFile() {
        InputStream before = System.in;
        System.setIn(new ByteArrayInputStream(Forms.all().get("gzip")));
        try {
            assertThat(values("-")).isEqualTo(CLEAN);
        } finally {
            System.setIn(before);
        }
    }

    @Test
    void aNamePicksAnArrayAndAFlagAFeature() {
        assertThat(values(Forms.path("two.npz:speed"))).isEqualTo(CLEAN);
        assertThat(values(Forms.path("two.mat:speed"))).isEqualTo(CLEAN);
        assertThat(values(Forms.path("features.npz"), "--feature=1")).isEqualTo(CLEAN);
        assertRefused(() -> values(Forms.path("two.npz")), "flow [6, 4], speed [6, 4]", "FILE:NAME");
        assertRefused(() -> values(Forms.path("features.npz")), "3 features", "--feature");
        assertRefused(() -> values(Forms.path("pickled.npy")), "pickled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"u1", "i1", "u2", "i2", "u4", "i4", "i8", "u8"})
    void eachIntegerTypeIsRead(String type) throws IOException {
        assertThat(values(Forms.path("whole-" + type + ".npy"))).isEqualTo(numbers("1,2,3,100~5,6,7,8"));
    }

    @Test
    void aHeaderThatPromisesTooMuchIsRefused() throws IOException {
        String file = new String(Forms.array("f4.npy"), ISO_8859_1)
                .replace("(6, 4), }" + " ".repeat(10), "(60000000000, 4), }");
        assertRefused(
                () -> values(Files.writeString(folder.resolve("f"), file, ISO_8859_1)),
                "promises the shape [60000000000, 4]",
                "but 96 follow");
        assertRefused(
                () -> values(Files.write(folder.resolve("f"), Arrays.copyOf(Forms.array("plain.mat"), 200))),
                "promises");
        assertRefused(() -> values(write("f", "1,".repeat(200_000))), "limit of 100000 values");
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
        assertRefused(() -> values(file), doubt, flags);
        assertThat(values(file, flags.split(" "))).isEqualTo(numbers(same));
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
        assertRefused(() -> values(write("f.csv", table)), "f.csv: ", message);
    }

    @Test
    void idsMatchWhateverTheirCaseAndSpacesAndStayText() throws IOException {
        write("odd.csv", "from,to\n=1+1,<script>\n<script>,\"a,\"\"b\"\"\"");
        Path odd = write("odd.yaml", "{name: odd, domain: {edges: odd.csv, normalize: false}}");
        float[][] once =
                read(odd, write("f", "\"A,\"\"B\"\"\", <SCRIPT> ,=1+1\n1,2,6")).values();
        Path written = save("odd-out.csv", List.of("=1+1", "<script>", "a,\"b\""), once);

        assertThat(once).isEqualTo(numbers("6,2,1"));
        assertThat(written).content().startsWith("'=1+1,<script>,\"a,\"\"b\"\"\"\n");
        assertThat(read(odd, written).values()).isEqualTo(once);
    }

    @ParameterizedTest
    @CsvSource({"2017-03-12, 276", "2017-11-05, 300"})
    void aDayOnWhichTheClocksChangeHasNoFalseGap(LocalDate day, int count) throws IOException {
        ZonedDateTime midnight = day.atStartOfDay(ZoneId.of("America/Los_Angeles"));
        String table = Stream.iterate(midnight, time -> time.toLocalDate().equals(day), time -> time.plusMinutes(5))
                .map(time -> time.toLocalDateTime() + ",1,2,3,4\n")
                .collect(Collectors.joining());

        ArrayHistory history = read(definition, write("f", table)).history();
        assertThat(history.size()).isEqualTo(count);
        assertThat(history.slot(count - 1)).isEqualTo(count - 1);
    }

    @Test
    void aLongTableOfThreeColumnsIsNotTakenForThreeSensors() throws IOException {
        Path three = write("three.yaml", "{name: three, domain: {grid: [1, 3]}}");
        String table = "A,0,1.5~A,1,2.5~A,2,3.5~B,0,4.5~B,1,5.5~B,2,6.5";
        float[][] wide = numbers("1.5,2.5,3.5~4.5,5.5,6.5");

        assertThat(read(three, write("f", table.replace("A", "1710324000").replace("B", "1710324300")))
                        .values())
                .isEqualTo(wide);
        Path steps = write("f", table.replace("A", "0").replace("B", "1"));
        assertRefused(() -> read(three, steps), "--time-column 1 --element-column 2");
        assertThat(read(three, steps, "--time-column=1", "--element-column=2").values())
                .isEqualTo(wide);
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

        String table = IntStream.iterate(9, row -> row >= 0, row -> row - 1)
                .mapToObj(row -> LocalDateTime.ofInstant(times.get(row), ZoneId.of("America/Los_Angeles")) + "," + row
                        + ",2,3,4\n")
                .collect(Collectors.joining());
        Frames frames = read(definition, write("f", table));

        assertThat(frames.knownTimes()).isEqualTo(times);
        assertThat(Arrays.stream(frames.values()).map(frame -> (int) frame[0]))
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    }

    @Test
    void aNamePicksASheetAndWhatATypedFileLacksIsNamed() {
        Path sheets = Forms.path("../tables/two-sheets.xlsx");

        assertThat(values(sheets + ":Sheet")).isEqualTo(CLEAN);
        assertRefused(() -> values(sheets), "[Sheet, Notes]", "FILE:NAME");
        assertRefused(() -> values(sheets + ":Notes"), "the formula in A1 has no result");
        assertRefused(() -> values(Forms.path("../tables/nested.parquet")), "'values' holds lists");
        assertRefused(() -> values(Forms.path("../tables/periods.parquet")), "to_timestamp()");
    }

    @Test
    void parquetThatIsWrittenReadsLikeTheCsv() throws IOException {
        Path parquet = save("out.parquet", Forms.IDS, numbers("1.5,2,3,2.625~5,6,7,6.5625"));

        assertThat(Tables.open(parquet, Format.NONE, 0).head())
                .map(row -> row.cells().size() + " " + (float) row.number(3))
                .containsExactly("4 704.0", "4 2.625", "4 6.5625");
    }

    private float[][] values(Object file, String... flags) {
        return read(definition, Path.of(file.toString()), flags).values();
    }

    private Frames read(Path stream, Path file, String... flags) {
        DefinitionFile defined = DefinitionFile.read(stream, Map.of(), note -> {});
        Columns columns = Columns.of(
                defined.definition(),
                defined.domain().layout(),
                defined.domain().named());
        return Frames.read(
                FrameFile.open(file, Flags.format(Flags.parse(flags)), columns, notes::add),
                defined.definition(),
                notes::add);
    }

    /** Rows between tildes, with NA for a gap. */
    private static float[][] numbers(String table) {
        return Arrays.stream(table.replace("NA", "NaN").split("~"))
                .map(row -> row.split(","))
                .map(cells -> Tensor.floats(cells.length, i -> Float.parseFloat(cells[i])))
                .toArray(float[][]::new);
    }

    private static Path save(String name, List<String> ids, float[][] frames) throws IOException {
        try (ArrayWriter writer =
                ArrayWriter.open(folder.resolve(name), null, List.of(frames.length, ids.size()), ids)) {
            for (float[] frame : frames) {
                writer.row(List.of(), frame);
            }
            writer.commit();
        }
        return folder.resolve(name);
    }

    private static Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
    }
}
