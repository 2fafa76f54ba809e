package tfm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.flow.Noise;

/** {@code fit}, {@code generate}, {@code match}, {@code compare} and {@code reproduce}, on files. */
class FlowCommandsTest {
    @TempDir
    static Path folder;

    private static Path definition;
    private static Path slow;
    private static Path fast;

    @BeforeAll
    static void files() throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "a,b\nb,c");
        definition = Files.writeString(
                folder.resolve("stream.yaml"),
                "{name: s, domain: {edges: edges.csv}, flow: {training: {width: 16, batch: 32, iterations: 50}}}");
        slow = frames("slow.csv", 20);
        fast = frames("fast.csv", 90);
    }

    @Test
    void generatedFramesRepeatWithTheirSeedAndResembleTheRealOnes() throws IOException {
        Path model = fit("generate", "--frames", fast);
        Path samples = folder.resolve("samples.csv");

        tfm("generate", model, "--count", 300, "--seed", 4, "--out", samples, "--json")
                .json();

        assertThat(Files.readString(samples))
                .hasLineCount(301)
                .startsWith(tfm("generate", model, "--count", 2, "--seed", 4).out())
                .startsWith("a,b,c\n");
        JsonNode scores = tfm("compare", samples, fast, "--json").json();
        assertThat(scores.path("energy").asDouble()).isLessThan(0.1);
        assertThat(scores.path("spread").asDouble()).isCloseTo(1, within(0.1));
        tfm("match", model, "--frames", slow).assertRefused("fitted to generate, not to match");
        tfm("forecast", model, "--frames", slow).assertRefused("fitted to generate, not to forecast");
    }

    @Test
    void observedValuesAreKeptAndTheGapsAreDrawn() throws IOException {
        Path model = fit("generate", "--frames", fast);
        Path gaps = Files.writeString(folder.resolve("gaps.csv"), "c,a,b\n,91.5,\n88.25,,NA\n");
        Path samples = folder.resolve("given.npy");

        JsonNode values = tfm("generate", model, "--count", 3, "--observed", gaps, "--json")
                .json()
                .path("values");
        tfm("generate", model, "--count", 3, "--observed", gaps, "--out", samples, "--json")
                .json();

        assertThat(values.get(0))
                .hasSize(3)
                .allMatch(sample -> sample.get(0).asDouble() == 91.5)
                .doesNotHaveDuplicates();
        assertThat(values.get(1))
                .hasSize(3)
                .allMatch(sample -> sample.get(2).asDouble() == 88.25
                        && Math.abs(sample.get(1).asDouble() - 90) < 5);
        assertThat(new String(Files.readAllBytes(samples), 10, 118, UTF_8)).contains("'shape': (2, 3, 3)");
        assertThat(tfm("generate", model, "--count", 3, "--observed", gaps).out())
                .startsWith("frame,sample,a,b,c\n0,0,91.5,")
                .contains("\n1,2,");
    }

    @Test
    void matchedFramesLandAmongTheTargets() throws IOException {
        Path model = fit("match", "--frames", slow, "--target", fast, "--validation", fast);
        Path matched = folder.resolve("matched.npy");

        assertThat(tfm("match", model, "--frames", slow, "--rows", "0:150", "--out", matched, "--json")
                        .json()
                        .path("frames")
                        .asInt())
                .isEqualTo(150);
        assertThat(tfm("compare", matched, fast, "--json").json().path("w1").asDouble())
                .isLessThan(2);
    }

    @Test
    void aMatchStopsOnTheWayGoesBackAndDrawsItsPath() throws IOException {
        Path model = fit("match", "--frames", slow, "--target", fast, "--set", "flow.path=cfm");
        Path one = Files.writeString(folder.resolve("frame.csv"), "a,b,c\n20.0,21.0,19.0");
        Path matched = folder.resolve("there.csv");
        Path places = Files.writeString(folder.resolve("places.csv"), "id,x,y\nc,2,0\nb,1,1\na,0,0");
        tfm(
                        "match",
                        model,
                        "--frames",
                        one,
                        "--out",
                        matched,
                        "--picture",
                        folder.resolve("path.png"),
                        "--positions",
                        places,
                        "--json")
                .json();

        assertThat(tfm("match", model, "--frames", one, "--at", 0.5, "--json")
                        .json()
                        .at("/values/0/1")
                        .asDouble())
                .isCloseTo(56, within(0.5));
        assertThat(tfm("match", model, "--frames", matched, "--reverse", "--json")
                        .json()
                        .at("/values/0/1")
                        .asDouble())
                .isCloseTo(21, within(0.01));
        tfm("match", model, "--frames", one, "--at", 2).assertRefused("--at is 2.0, but must be from 0 to 1");
        tfm("match", model, "--frames", one, "--positions", places).assertRefused("without --picture");
        tfm(
                        "match",
                        model,
                        "--frames",
                        one,
                        "--picture",
                        folder.resolve("no.png"),
                        "--positions",
                        Files.writeString(folder.resolve("two.csv"), "x,y\n0,0\n1,1"))
                .assertRefused("two.csv", "needs 3 points");
    }

    @Test
    void aFitPrintsItsScoresBesideAGaussiansAndTheFloor() throws IOException {
        JsonNode result = tfm(
                        "fit",
                        definition,
                        "--task",
                        "generate",
                        "--frames",
                        fast,
                        "--out",
                        folder.resolve("g"),
                        "--json")
                .json();

        // The frames are Gaussian, so all three are alike.
        assertThat(List.of("gaussian", "floor"))
                .allSatisfy(name -> assertThat(result.at("/" + name + "/w1").asDouble())
                        .isCloseTo(result.at("/validation/w1").asDouble(), withinPercentage(15)));
        JsonNode scores = tfm("compare", slow, fast, "--json").json();
        assertThat(scores.path("auc").asDouble()).isEqualTo(1);
        assertThat(scores.path("correlation").asDouble()).isBetween(0.01, 0.15);
    }

    @Test
    void aMeshOfPointsAndTrianglesHasTheSpectrumOfItsSurface() throws IOException {
        Files.writeString(folder.resolve("corners.csv"), "x,y,z\n1,1,1\n1,-1,-1\n-1,1,-1\n-1,-1,1");
        Files.writeString(folder.resolve("faces.csv"), "0,1,2\n0,1,3\n0,2,3\n1,2,3");
        Path mesh = Files.writeString(
                folder.resolve("mesh.yaml"),
                "{name: m, domain: {points: corners.csv, triangles: faces.csv, mesh: true}}");

        JsonNode basis = tfm("basis", mesh, "--json").json();

        // Each edge of this tetrahedron weighs cot 60°, and each vertex has the mass 2√3 of one face.
        assertThat(basis.at("/eigenvalues/3").asDouble()).isCloseTo(2.0 / 3, within(1e-6));
        assertThat(basis.path("betti")).hasToString("[1,0,1]");
        tfm("basis", Files.writeString(mesh, "{name: m, domain: {points: corners.csv, mesh: true}}"))
                .assertRefused("mesh needs a file of points and a file of triangles");
    }

    @Test
    void aFitSaysHowMuchATruncatedBasisLoses() throws IOException {
        Run run = tfm(
                "fit",
                definition,
                "--task",
                "generate",
                "--frames",
                fast,
                "--set",
                "domain.modes=1",
                "--out",
                folder.resolve("one"),
                "--json");

        // The three values are independent and alike, so one mode holds a third.
        assertThat(run.json().path("lostVariance").asDouble()).isCloseTo(2.0 / 3, within(0.08));
        assertThat(run.err()).contains("span of 1 modes");
    }

    @Test
    void compareMatchesColumnsByNameAndRefusesGaps() throws IOException {
        Path one = Files.writeString(folder.resolve("one.csv"), "1,2,3\n1.0,5.0,9.0\n2.0,5.0,9.0");
        Path other = Files.writeString(folder.resolve("other.csv"), "3,1,2\n12.0,1.0,9.0\n12.0,2.0,9.0");

        assertThat(tfm("compare", one, other, "--json").json().path("w1").asDouble())
                .isEqualTo(5);
        tfm("compare", Files.writeString(folder.resolve("gap.csv"), "1.5,NA,2"), one)
                .assertRefused("gap.csv", "value 1 of row 0 is missing");
        tfm("compare", Files.writeString(folder.resolve("short.csv"), "1.5,2"), one)
                .assertRefused("one.csv", "3 values");
    }

    @Test
    void wrongOptionsAreRefusedBeforeAnyWork() {
        tfm("fit", definition, "--task", "match", "--frames", slow, "--out", folder.resolve("m"))
                .assertRefused("needs --target");
        tfm("fit", definition, "--task", "generate", "--frames", slow, "--target", fast, "--out", folder.resolve("m"))
                .assertRefused("only for --task match");
        tfm("reproduce", "donut").assertRefused("no experiment 'donut'", "single-cell");
        tfm("reproduce", "brain", "--data", folder.resolve("absent")).assertRefused("is not a folder");
    }

    @Test
    void theTorusNeedsNoData() throws IOException {
        JsonNode torus = tfm(
                        "reproduce",
                        "torus",
                        "--quick",
                        "--budget",
                        "1ms",
                        "--draws",
                        1,
                        "--no-ablations",
                        "--out",
                        folder,
                        "--json")
                .json()
                .at("/experiments/0");

        assertThat(torus.path("rows")
                        .valueStream()
                        .map(row -> row.path("method").asText() + " " + row.path("paper")))
                .containsExactly(
                        "I-CFM 11.84",
                        "OT-CFM 11.77",
                        "I-TFM 8.99",
                        "OT-TFM 8.97",
                        "I-TAN 11.24",
                        "OT-TAN 11.22",
                        "whitened null");
        // Both ends are Gaussian, so the whitened flow is right before it has learned anything.
        assertThat(torus.at("/rows/6/w1").asDouble())
                .isCloseTo(torus.at("/floor/w1").asDouble(), withinPercentage(3));
        if (torus.has("picture")) {
            assertThat(ImageIO.read(folder.resolve("torus.png").toFile()).getWidth())
                    .isGreaterThan(500);
        }
    }

    private static Path fit(String task, Object... options) throws IOException {
        Path model = folder.resolve(task + ".safetensors");
        Object[] line = Stream.concat(
                        Stream.of("fit", definition, "--task", task, "--out", model, "--json"), Arrays.stream(options))
                .toArray();
        assertThat(tfm(line).json().path("task").asText()).isEqualTo(task);
        return model;
    }

    private static Path frames(String name, int level) throws IOException {
        Noise noise = new Noise(level);
        return Files.writeString(
                folder.resolve(name),
                Stream.generate(() ->
                                (level + noise.next()) + "," + (level + noise.next()) + "," + (level + noise.next()))
                        .limit(400)
                        .collect(Collectors.joining("\n", "a,b,c\n", "\n")));
    }
}
