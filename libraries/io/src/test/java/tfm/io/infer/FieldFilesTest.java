package tfm.io.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;
import tfm.io.domain.DefinitionFile;

/** Small files of the kinds that public data sets have. Each is read rightly, or its reader asks. */
class FieldFilesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        array-with-station-ids    |  flow.npy --edges edges.csv --nodes ids.txt --period 5m | 530 510 540 520 | 5m |
        distances-taken-as-weights |  speed.csv --edges distances.csv | 701 702 703 | 5m | weights: distance
        distances-taken-as-weights |  speed.csv --edges times.csv | 701 702 703 | 5m | weights: distance
        two-way-links             |  volume.csv --edges links.csv | 1->2 2->1 2->3 3->2 3->4 4->3 | 5m | order: 1
        two-way-links             |  plain.csv --edges links.csv --period 1h | 1->2 2->1 2->3 3->2 3->4 4->3 | 1h | order: 1
        flows-named-by-pipe       |  flow.csv --edges pipes.csv | P1 P2 P3 P4 | 5m | order: 1
        edge-table-called-matrix  |  speed.csv --edges roads.rel | 701 702 703 | 5m | weights: distance
        edge-table-called-matrix  |  speed.csv --edges pipes.csv | 701 702 703 | 5m | weights: distance
        hash-header-with-ids      |  scan.1D --edges edges.csv --period 2s | 2001 2002 2101 | 2s |
        monthly-times             |  months.csv | a b c | 1mo |
        """)
    void initWritesTheRightDefinition(String kind, String command, String ids, String period, String line)
            throws IOException {
        Path out = init(kind, command).file();

        assertThat(DefinitionFile.read(out, Map.of(), note -> {})
                        .domain()
                        .layout()
                        .elements())
                .containsExactly(ids.split(" "));
        assertThat(Files.readString(out)).contains("period: " + period + " ", Objects.requireNonNullElse(line, ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        date-and-hour-columns        | load.csv   | 3 | 1h | 72 | 2024-03-13T01:00:00Z | 2024-03-16T00:00:00Z | 0 | 0
        year-month-day-columns       | air.csv    | 3 | 1h | 30 | 2024-03-13T00:00:00Z | 2024-03-14T05:00:00Z | 0 | 0
        long-table-with-step-numbers | long.csv   | 3 | 1s | 10 | | | 0 | 0
        mat-cell-array               | roi.mat    | 3 | 1s | 20 | | | 0 | 0
        rows-without-last-empty-cell | counts.csv | 3 | 1d | 4  | 2024-01-13T00:00:00Z | 2024-01-16T00:00:00Z | 0 | 0
        hour-24                      | load.csv   | 2 | 1h | 4  | 2024-03-13T22:00:00Z | 2024-03-14T01:00:00Z | 0 | 0
        row-of-units                 | speed.csv  | 2 | 5m | 4  | 2024-03-13T00:00:00Z | 2024-03-13T00:15:00Z | 1 | 0
        repeated-time-in-wide-table  | speed.csv  | 3 | 5m | 60 | 2024-03-13T00:00:00Z | 2024-03-13T04:55:00Z | 0 | 1
        """)
    void initShowsWhatItUnderstood(
            String kind,
            String file,
            int elements,
            String period,
            int frames,
            String from,
            String to,
            int dropped,
            int merged)
            throws IOException {
        InitSummary understood = init(kind, file).understood();

        assertThat(understood)
                .extracting(
                        InitSummary::elements,
                        InitSummary::frames,
                        InitSummary::dropped,
                        InitSummary::merged,
                        InitSummary::absent)
                .containsExactly(elements, (long) frames, (long) dropped, (long) merged, 0L);
        assertThat(understood)
                .extracting(InitSummary::period, InitSummary::from, InitSummary::to)
                .containsExactly(period, from, to);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        array-with-station-ids | flow.npy --edges edges.csv --period 5m | --nodes FILE
        station-export-hint    | stations.txt | with ids in column 2, and these could hold its value: column 10 (147), column 11 (.0245), column 12 (49.2);
        """)
    void aDoubtIsNamed(String kind, String command, String message) {
        assertRefused(() -> init(kind, command), message);
    }

    @Test
    void anUnreadFormatIsNamed() {
        assertRefused(() -> stream("unread-formats-not-named", "inp.yaml"), "EPANET");
    }

    @ParameterizedTest
    @CsvSource({
        "8004950a, pickle",
        "894844460d0a1a0a, HDF5",
        "d0cf11e0a1b11ae1, .xlsx",
        "4152524f5731, Feather",
        "504152311500, cannot be read"
    })
    void aBinaryFormatIsNamed(String start, String name) throws IOException {
        assertRefused(
                () -> Drafted.of(
                        folder,
                        Files.write(folder.resolve("data"), HexFormat.of().parseHex(start))),
                name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        edge-id-taken-as-node    | stream.yaml | 0 1 1 2
        edge-table-called-matrix | osm.yaml    | 0 1 2
        no-break-space-in-id     | stream.yaml | 0 1 2
        """)
    void aRingOrAPathHasItsEigenvalues(String kind, String definition, String eigenvalues) throws IOException {
        assertThat(stream(kind, definition).eigenvalues())
                .containsExactly(
                        Arrays.stream(eigenvalues.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-6));
    }

    @Test
    void aColumnOfIdsIsNoCoordinate() {
        Function<String, float[]> coefficients = definition -> {
            SignalStream stream = stream("id-taken-as-coordinate", definition);
            return stream.basis()
                    .project(StreamFiles.frames(stream, CASES.resolve("id-taken-as-coordinate/frame.csv"), note -> {})
                            .get(0));
        };
        float[] guessed = coefficients.apply("stream.yaml");

        assertThat(notes).anyMatch(note -> note.contains("ids in column 1"));
        assertThat(guessed).isNotEmpty().isEqualTo(coefficients.apply("right.yaml"));
    }

    @Test
    void anEdgeThatWeighsNothingIsNamed() {
        stream("harmonic-count", "stream.yaml");

        assertThat(String.join("\n", notes)).containsPattern("the edge from \\d+ to \\d+ is so long");
    }

    private SignalStream stream(String kind, String definition) {
        return StreamFiles.stream(CASES.resolve(kind).resolve(definition), notes::add);
    }

    /** The file of frames, and then flags. Each word that is a file of the case becomes its path. */
    private Drafted init(String kind, String command) throws IOException {
        String[] words = Arrays.stream(command.split(" "))
                .map(word -> Files.exists(CASES.resolve(kind).resolve(word))
                        ? CASES.resolve(kind).resolve(word).toString()
                        : word)
                .toArray(String[]::new);
        return Drafted.of(folder, Path.of(words[0]), Arrays.copyOfRange(words, 1, words.length));
    }
}
