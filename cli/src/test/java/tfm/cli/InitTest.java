package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.definition.Assumption;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.simulation.RoadSimulator;
import tfm.core.tensor.Tensor;

class InitTest {
    @TempDir
    Path folder;

    @Test
    void trafficGetsItsPeriodAndOutages() throws IOException {
        float[][] speeds = new RoadSimulator(1).next(4 * 2016);
        IntStream.range(100, 112).forEach(row -> speeds[row][3] = -1);
        List<String> ids = RoadSimulator.sensors().elements();
        Path frames = write("My Speeds.csv", String.join(",", ids) + "\n" + rows(speeds, row -> ""));
        Path edges = write(
                "edges.csv",
                RoadSimulator.roads().stream()
                        .map(road -> road.from() + "," + road.to() + ",300\n")
                        .collect(Collectors.joining("", "from,to,length\n", "")));
        Run run = tfm("init", frames, "--edges", edges);
        StreamDefinition definition = StreamDefinition.parse(run.out());
        assertThat(definition.name()).isEqualTo("my-speeds");
        assertThat(definition.period()).isEqualTo(Duration.ofMinutes(5));
        assertThat(definition.forecast().seasons()).as("left to the fit").isNull();
        assertThat(definition.missingValues()).containsExactly(-1.0);
        assertThat(definition.min()).isNull();
        assertThat(definition.assume()).isEqualTo(Assumption.NONNEGATIVE);
        assertThat(run.out()).contains("# holidays: {country: US, region: WA}");
        assertThat(definition.scalesRecently()).isFalse();
        assertThat(definition.domain().ids()).isEqualTo(ids);
        assertThat(definition.domain().weights()).isEqualTo(DomainSettings.Weights.DISTANCE);
        assertThat(run.err()).contains("check 'period: 5m'", "--frames '" + frames + "' --rows 0:6451");
    }

    @Test
    void aScanWithoutAGraphIsJoinedByCorrelationAndScaledByItself() throws IOException {
        Random random = new Random(1);
        float[][] regions = Stream.generate(() -> Tensor.floats(300, i -> 9000 + 30 * random.nextGaussian()))
                .limit(12)
                .toArray(float[][]::new);
        Path scan = write("scan.1D", rows(regions, row -> "").replace(',', ' '));
        tfm("init", scan).assertRefused("12 rows of 300 values", "--transpose");
        Path out = folder.resolve("scan.yaml");
        assertThat(tfm("init", scan, "--transpose", "--period", "720ms", "--out", out)
                        .err())
                .contains("--transpose --rows 0:240");
        assertThat(Files.readString(out))
                .contains(
                        "correlation: scan.1D\n",
                        "period: 720ms",
                        "scaling: recent",
                        "seasons: auto",
                        "missingValues: []");
        assertThat(tfm("basis", out, "--json").json().path("elements").asInt()).isEqualTo(12);
        tfm("init", scan, "--out", out).assertRefused("exists");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        date,weekday,a,b~2024-03-13,3,1.5,2~2024-03-14,4,2.5,3~2024-03-15,5,1,4      | --ignore-columns weekday
        date,a,b,road~2024-03-13,1.5,2,~2024-03-14,2.5,3,wet~2024-03-15,1,4,         | --ignore-columns road
        subject,a,b~s1,1.5,2~s1,2.5,3~s2,1,4                                         | --ignore-columns subject
        """)
    void aColumnThatMayBeNoElementIsAQuestion(String table, String option) throws IOException {
        Path frames = write("f.csv", table.replace('~', '\n'));

        tfm("init", frames).assertRefused(option);
        JsonNode draft = tfm("init", frames, option.replace(' ', '='), "--json").json();
        assertThat(draft.at("/understood/ids")).map(JsonNode::asText).containsExactly("a", "b");
        assertThat(draft.path("next").get(0).asText()).contains(option);
    }

    @Test
    void valuesThatMayBeLengthsAreAQuestion() throws IOException {
        Path frames = write("f.csv", "a,b,c\n1.5,2,3\n2.5,3,1\n1,4,2");
        Path edges = write("e.csv", "a,b,310\nb,c,420");

        tfm("init", frames, "--edges", edges).assertRefused("from 310.0 to 420.0", "--weights distance");
        assertThat(tfm("init", frames, "--edges", edges, "--weights", "distance")
                        .out())
                .contains("weights: distance");
    }

    @Test
    void aCohortIsOneCommandWithFewNotes() throws IOException {
        Random random = new Random(1);
        List<Object> command = new ArrayList<>(List.of("init", "--period", "2s", "--json"));
        for (int scan = 1; scan <= 10; scan++) {
            float[][] volumes = Stream.generate(() -> Tensor.floats(4, i -> random.nextGaussian()))
                    .limit(150)
                    .toArray(float[][]::new);
            command.add(write("scan-" + scan + ".csv", rows(volumes, row -> "")));
        }
        Run run = tfm(command.toArray());
        StreamDefinition definition =
                StreamDefinition.parse(run.json().path("definition").asText());

        assertThat(definition.name()).isEqualTo("scan");
        assertThat(definition.forecast().fixedContext()).as("left to the fit").isNull();
        assertThat(run.err()).contains("1500 frames in 10 series").containsOnlyOnce("comma-separated");
        assertThat(run.json().path("next").get(0).asText())
                .contains("scan-8.csv")
                .doesNotContain("scan-9.csv");
        assertThat(run.json().path("next").get(1).asText())
                .contains("scan-9.csv")
                .doesNotContain("scan-8.csv");

        Path model = folder.resolve("model");
        List<Object> scans = command.subList(4, command.size());
        Path stream = write("scan.yaml", run.json().path("definition").asText());
        Stream.of(
                        Stream.of(
                                "fit",
                                stream,
                                "--task=forecast",
                                "--set=flow.training.iterations=1",
                                "--out",
                                model,
                                "--frames"),
                        Stream.of("backtest", model, "--origins=140:141:1", "--frames"))
                .map(start -> tfm(Stream.concat(start, scans.stream()).toArray()))
                .forEach(
                        later -> assertThat(later.err()).contains("more files)").doesNotContain("scan-5.csv"));
    }

    private static String rows(float[][] values, IntFunction<String> lead) {
        return IntStream.range(0, values.length)
                .mapToObj(row -> lead.apply(row) + Arrays.toString(values[row]).replaceAll("[\\[\\] ]", "") + "\n")
                .collect(Collectors.joining());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** The fit is cut short, which is all that differs from the commands that init prints. */
    @Test
    void theCommandsThatItPrintsGiveAReport() throws IOException {
        Path frames = write(
                "f.csv",
                "a,b,c\n"
                        + rows(
                                Arrays.stream(new RoadSimulator(1).next(300))
                                        .map(frame -> Arrays.copyOf(frame, 3))
                                        .toArray(float[][]::new),
                                row -> ""));

        Run.tfm("init", frames, "--period", "5m", "--out", folder.resolve("stream.yaml"), "--json")
                .followIn(folder);

        assertThat(folder.resolve("report.html")).content().contains("90% band").doesNotContain("NaN");
    }
}
