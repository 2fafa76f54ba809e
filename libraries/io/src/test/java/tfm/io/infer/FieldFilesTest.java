package tfm.io.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.io.domain.DefinitionFile;

/** Small files of the kinds that public data sets have. Each is read rightly, or the command asks. */
class FieldFilesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        array-with-station-ids    | init flow.npy --edges edges.csv --nodes ids.txt --period 5m | 530 510 540 520 | 5m |
        distances-taken-as-weights | init speed.csv --edges distances.csv | 701 702 703 | 5m | weights: distance
        distances-taken-as-weights | init speed.csv --edges times.csv | 701 702 703 | 5m | weights: distance
        two-way-links             | init volume.csv --edges links.csv | 1->2 2->1 2->3 3->2 3->4 4->3 | 5m | order: 1
        two-way-links             | init plain.csv --edges links.csv --period 1h | 1->2 2->1 2->3 3->2 3->4 4->3 | 1h | order: 1
        flows-named-by-pipe       | init flow.csv --edges pipes.csv | P1 P2 P3 P4 | 5m | order: 1
        edge-table-called-matrix  | init speed.csv --edges roads.rel | 701 702 703 | 5m | weights: distance
        edge-table-called-matrix  | init speed.csv --edges pipes.csv | 701 702 703 | 5m | weights: distance
        hash-header-with-ids      | init scan.1D --edges edges.csv --period 2s | 2001 2002 2101 | 2s |
        monthly-times             | init months.csv | a b c | 1mo |
        """)
    void initWritesTheRightDefinition(String kind, String command, String ids, String period, String line)
            throws IOException {
        Path out = folder.resolve("stream.yaml");
        Run run = run(kind, command + " --out " + out);
        assertThat(run.exitCode()).as(run.err()).isZero();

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
        Run run = run(kind, "init " + file + " --json");
        JsonNode understood = run.json().path("understood");

        assertThat(Stream.of("elements", "frames", "dropped", "merged", "absent")
                        .map(key -> understood.path(key).asInt()))
                .containsExactly(elements, frames, dropped, merged, 0);
        assertThat(Stream.of("period", "from", "to")
                        .map(key -> understood.path(key).textValue()))
                .containsExactly(period, from, to);
        assertThat(run.err()).contains("elements  " + elements + ": ", frames + " frames");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        array-with-station-ids   | init flow.npy --edges edges.csv --period 5m | --nodes FILE
        station-export-hint      | init stations.txt | with ids in column 2, and these could hold its value: column 10 (147), column 11 (.0245), column 12 (49.2);
        unread-formats-not-named | basis inp.yaml | EPANET
        """)
    void aDoubtOrAnUnreadFormatIsNamed(String kind, String command, String message) {
        run(kind, command).assertRefused(message);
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
        Run.tfm("init", Files.write(folder.resolve("data"), HexFormat.of().parseHex(start)))
                .assertRefused(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        edge-id-taken-as-node    | stream.yaml | 0 1 1 2
        edge-table-called-matrix | osm.yaml    | 0 1 2
        no-break-space-in-id     | stream.yaml | 0 1 2
        """)
    void aRingOrAPathHasItsEigenvalues(String kind, String definition, String eigenvalues) throws IOException {
        assertThat(run(kind, "basis " + definition + " --json")
                        .json()
                        .path("eigenvalues")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(
                        Arrays.stream(eigenvalues.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-6));
    }

    @Test
    void aColumnOfIdsIsNoCoordinate() {
        Run run = run("id-taken-as-coordinate", "project stream.yaml --frames frame.csv");

        assertThat(run.out())
                .isNotEmpty()
                .isEqualTo(run("id-taken-as-coordinate", "project right.yaml --frames frame.csv")
                        .out());
        assertThat(run.err()).contains("ids in column 1");
    }

    @Test
    void anEdgeThatWeighsNothingIsNamed() {
        assertThat(run("harmonic-count", "basis stream.yaml").err())
                .containsPattern("the edge from \\d+ to \\d+ is so long");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        monthly-times             | months.csv | period: 1mo, forecast: {context: 3, horizon: 3, seasons: [12mo]} | 2016-01-01T00:00:00Z 2016-02-01T00:00:00Z 2016-03-01T00:00:00Z |
        daily-across-clock-change | days.csv   | period: 1d, zone: Europe/Berlin, forecast: {context: 3, horizon: 4} | 2023-10-27T22:00:00Z 2023-10-28T22:00:00Z 2023-10-29T23:00:00Z 2023-10-30T23:00:00Z |
        repeated-time-in-wide-table | speed.csv | period: 5m, forecast: {context: 3, horizon: 1} | 2024-03-13T05:00:00Z | 1 row has the time of an earlier row, and the later one counts; the first is at 2024-03-13 0
        """)
    void forecastsHaveTheCalendarsTimes(String kind, String file, String settings, String times, String note)
            throws IOException {
        Path definition =
                Files.writeString(folder.resolve("s.yaml"), "{name: s, domain: {grid: [1, 3]}, " + settings + "}");
        Path model = folder.resolve("model");
        Run fit = run(
                kind,
                "fit " + definition + " --task forecast --frames " + file + " --set flow.training.iterations=1 --out "
                        + model);
        assertThat(fit.exitCode()).as(fit.err()).isZero();
        Run forecast = run(kind, "forecast " + model + " --frames " + file);

        assertThat(forecast.out().lines().skip(1).map(row -> row.split(",", -1)[2]))
                .containsExactly(times.split(" "));
        assertThat(forecast.err()).contains(Objects.requireNonNullElse(note, ""));
    }

    /** With each word that is a file of the case as its path. */
    private static Run run(String kind, String command) {
        return Run.tfm(Arrays.stream(command.split(" "))
                .map(word -> Files.exists(CASES.resolve(kind).resolve(word))
                        ? CASES.resolve(kind).resolve(word)
                        : word)
                .toArray());
    }
}
