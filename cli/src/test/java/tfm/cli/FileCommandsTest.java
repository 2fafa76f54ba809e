package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That the commands pass their options to the readers of files, and tell what those found. The readers have their tests in {@code io}. */
class FileCommandsTest {
    private static final Path CASES = Path.of("../libraries/io/src/test/resources/cases");

    @TempDir
    Path folder;

    /** Each table holds the frames (1, 3) and (5, 9), whose harmonic parts are their means. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1;3~5,0;9                          | --separator=semicolon --decimal=comma --no-header
        x y z~1 5~3 9                      | --skip=1 --transpose --encoding=utf-8
        a,b,qc~1,3,0~,,~5,9,1              | --header --ignore-columns=qc --empty-rows=skip
        a,b~1,3~7                          | --short-rows=missing
        t,a,b~03/04/2024,1,3~03/05/2024,5,9 | --time-format=mdy
        t,e,u,v~0,a,8,1~0,b,8,3~1,a,8,5~1,b,8,9 | --time-column=t --element-column=e --feature=v
        """)
    void eachFlagReachesTheReader(String table, String flags) throws IOException {
        Run run = project(write("f", table), (flags + " --part=harmonic --json").split(" "));

        assertThat(run.json()
                        .path("values")
                        .valueStream()
                        .flatMap(JsonNode::valueStream)
                        .map(value -> Math.round(value.asDouble())))
                .containsExactly(2L, 2L, 7L, 7L);
    }

    @Test
    void aDoubtIsOneLineAndADecisionIsANote() throws IOException {
        project(write("f", "03/04/2024,1,3~03/05/2024,5,9")).assertRefused("--time-format mdy");
        Run run = project(write("f", "a;b~1,5;3"));

        assertThat(run.err()).contains("decimal commas");
        assertThat(Math.abs(Double.parseDouble(run.out().split(",", -1)[0])))
                .isCloseTo(4.5 / Math.sqrt(2), within(1e-5));
    }

    @Test
    void anOutputNeverReplacesAnInput() throws IOException {
        Path file = write("own.csv", "1,3");

        project(file, "--out=" + folder.resolve("./own.csv")).assertRefused("also reads");
        assertThat(file).hasContent("1,3");
    }

    /** A square with a diagonal has two holes, and its eigenvalues on edges are those on nodes but for the zeros. */
    @Test
    void basisShowsTheHolesAndTheSpectrum() throws IOException {
        write("square.csv", "a,b~b,c~c,d~d,a~a,c~a,c");

        Run run = Run.tfm("basis", write("s.yaml", "{name: s, domain: {edges: square.csv, order: 1}}"), "--json");

        assertThat(Stream.of("elements", "harmonic", "betti").map(run.json()::path))
                .map(JsonNode::toString)
                .containsExactly("5", "2", "[1,2]");
        assertThat(run.json().path("eigenvalues"))
                .map(value -> Math.round(value.asDouble()))
                .containsExactly(0L, 0L, 2L, 4L, 4L);
        assertThat(run.err()).contains("dropped 1 repeated");
    }

    @Test
    void initTakesAListOfNodesAndAZoneAndShowsWhatItUnderstood() throws IOException {
        Run run = run(
                "array-with-station-ids",
                "init flow.npy --edges edges.csv --nodes ids.txt --period 5m --zone Asia/Tokyo --json");

        assertThat(run.json().at("/understood/ids")).map(JsonNode::asText).containsExactly("530", "510", "540", "520");
        assertThat(run.json().path("definition").asText()).contains("zone: Asia/Tokyo");
        assertThat(run.err()).contains("elements  4: 530, 510", " frames, without times");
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

    private Run project(Path frames, String... flags) throws IOException {
        Path definition = write("s.yaml", "{name: s, domain: {grid: [1, 2], ids: [a, b], normalize: false}}");
        return Run.tfm(Stream.concat(Stream.of("project", definition, "--frames", frames), Arrays.stream(flags))
                .toArray());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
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
