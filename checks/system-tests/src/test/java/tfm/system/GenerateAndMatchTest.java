package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Samples and matches through a real broker. {@code -Dtfm.full} fits at full size, and prints the manual's figures. */
class GenerateAndMatchTest {
    private static final boolean FULL = System.getProperty("tfm.full") != null;

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = new Stack(folder, "tfm.", "up");
    }

    @AfterAll
    static void stop() throws Exception {
        stack.close();
    }

    @Test
    void aRequestIsRejectedBeforeTheFirstModelAndServedInFullAfterIt() throws Exception {
        define(
                "name: ring\ndomain: {grid: [1, 5], wrap: true}\nchannels: 2\ngenerate: {}\nflow: {training: {iterations: 20}}");
        TfmProcess early = stack.tfm("sample", "ring", "--count", 1);
        assertThat(early.exitCode()).isEqualTo(1);
        assertThat(early.err()).contains("rejected as no-model");

        stack.send(IntStream.range(0, 100)
                .mapToObj(i -> "{'stream':'ring','values':"
                        + new SplittableRandom(i).doubles(10).boxed().toList() + "}")
                .toArray(String[]::new));
        assertThat(stack.json("refit", "ring", "--wait").path("verdict").asText())
                .isEqualTo("accepted");

        JsonNode many =
                stack.json("sample", "ring", "--count", 10_000, "--seed", 3).path("values");
        assertThat(many.valueStream().distinct()).hasSize(10_000);
        assertThat(stack.json("sample", "ring", "--count", 1, "--seed", 3).at("/values/0"))
                .hasSize(10)
                .isEqualTo(many.get(0));
        assertThat(stack.tfm("sample", "ring", "--count", 10_001).exitCode()).isEqualTo(2);
        assertThat(stack.tail("layouts", "ring", 1).get(0).path("channels").asInt())
                .isEqualTo(2);
    }

    @Test
    void aMatchFollowsItsTargetsElementsAndEndsWithIt() throws Exception {
        Files.writeString(folder.resolve("ab.csv"), "a,b");
        Files.writeString(folder.resolve("ba.csv"), "b,a");
        define("name: from\ndomain: {edges: ab.csv}\nmatch: {to: to}\nflow: {training: {iterations: 20}}");
        stack.send("{'stream':'from','values':[0,0]}");
        assertThat(stack.json("refit", "from", "--wait").path("message").asText())
                .contains("to is not defined yet");
        TfmProcess unlike = stack.tfm(
                "define", Files.writeString(folder.resolve("unlike.yaml"), "name: to\ndomain: {grid: [1, 3]}"));
        assertThat(unlike.exitCode()).isEqualTo(2);
        assertThat(unlike.err()).contains("a match needs the same elements");

        define("name: to\ndomain: {edges: ba.csv}");
        stack.send("{'stream':'to','values':{'a':10,'b':70}}");
        stack.json("refit", "from", "--wait");
        stack.send("{'stream':'from','values':[0,0]}");

        assertThat(stack.tail("matches", "from", 1)
                        .get(0)
                        .path("values")
                        .valueStream()
                        .map(value -> Math.round(value.asDouble())))
                .containsExactly(10L, 70L);
        stack.json("delete", "to");
        assertThat(stack.json("models", "from").get(0).path("active").asBoolean())
                .isFalse();
    }

    @Test
    void aMeshIsServedUnderNoiseAScheduleAndALearnedMaternDriftAsOnFiles() throws Exception {
        Files.writeString(folder.resolve("corners.csv"), "x,y,z\n2,1,1\n1,-1,-1\n-1,1,-1\n-1,-1,1");
        Files.writeString(folder.resolve("faces.csv"), "0,1,2\n0,1,3\n0,2,3\n1,2,3");
        String domain =
                "\ndomain: {points: corners.csv, triangles: faces.csv, mesh: true}\nrefit: {minFrames: 100000}\n";
        define("name: goal" + domain);
        define(
                "name: mesh" + domain
                        + "generate: {}\nmatch: {to: goal, at: 0.5}\nflow: {kappa: learned, matern: {}, schedule: [0, 2], forcing: [1], sigma: 0.1, training: {iterations: 20}}");
        stack.send(IntStream.range(0, 200)
                .mapToObj(i -> "{'stream':'%s','backfill':true,'values':%s}"
                        .formatted(
                                i % 2 == 0 ? "mesh" : "goal",
                                new SplittableRandom(i).doubles(4).boxed().toList()))
                .toArray(String[]::new));
        stack.json("refit", "mesh", "--wait");
        stack.send("{'stream':'mesh','values':[0.5,0.25,0.75,0.125]}");

        JsonNode match = stack.tail("matches", "mesh", 1).get(0);
        for (String task : List.of("generate", "match")) {
            stack.json("export", "mesh", "--task", task, "--out", folder.resolve(task));
        }

        assertThat(match.path("values"))
                .isEqualTo(stack.json(
                                "match",
                                folder.resolve("match"),
                                "--frames",
                                Files.writeString(folder.resolve("frame.csv"), "0.5,0.25,0.75,0.125"),
                                "--seed",
                                match.path("seed").asText())
                        .at("/values/0"));
        assertThat(stack.json("sample", "mesh", "--count", 2, "--seed", 3).path("values"))
                .isEqualTo(stack.json("generate", folder.resolve("generate"), "--count", 2, "--seed", 3)
                        .path("values"));
    }

    @Test
    void brainMatchesAndSamplesAreCloseToTheTestSignals() throws Exception {
        Path brain = Needs.data("brain");
        for (String side : List.of("source", "target")) {
            define(copy(brain.resolve(side + ".yaml"), "flow: {training: {iterations: 200}}"));
            stack.json("replay", "brain-" + side, brain.resolve(side + "-train.npy"), "--backfill");
        }
        stack.json("refit", "brain-source", "--wait", "--budget", "1m");
        stack.json("refit", "brain-target", "--wait", "--budget", "1m");

        stack.json("replay", "brain-source", brain.resolve("source-test.npy"));
        Path matches = Files.write(
                folder.resolve("matches.csv"),
                stack.tail("matches", "brain-source", 238).stream()
                        .map(match -> match.path("values").toString().replaceAll("[\\[\\]]", ""))
                        .toList());
        stack.json("sample", "brain-target", "--count", 238, "--seed", 1, "--out", folder.resolve("samples.npy"));

        for (Path made : List.of(matches, folder.resolve("samples.npy"))) {
            JsonNode scores = stack.json("compare", made, brain.resolve("target-test.npy"));
            System.out.println("Brain " + made.getFileName() + ": " + scores);
            assertThat(scores.path("w1").asDouble()).isLessThanOrEqualTo(6.6);
        }
    }

    /** The basis alone has 15 MB, and a record of the catalog holds half of one. */
    @Test
    void theOceanIsServedByAModelLargerThanARecord() throws Exception {
        Path ocean = Needs.data("ocean");
        define(copy(ocean.resolve("stream.yaml"), "flow: {training: {width: 12, batch: 4, iterations: 20}}"));
        stack.json(
                "replay",
                "ocean",
                ocean.resolve("frames.npy"),
                "--start",
                "2002-01-01",
                "--rows",
                "0:364",
                "--backfill");

        JsonNode refit = stack.json("refit", "ocean", "--wait", "--budget", "4m");
        stack.json("replay", "ocean", ocean.resolve("frames.npy"), "--start", "2002-01-01", "--rows", "364:365");

        JsonNode forecast = stack.tail("forecasts", "ocean", 1).get(0);
        JsonNode samples = stack.json("sample", "ocean", "--count", 3);
        System.out.println("Ocean: " + refit.path("tasks") + ", peak memory " + PeakMemory.of(stack.server.children()));
        assertThat(forecast.at("/point/2")).hasSize(7387);
        assertThat(forecast.path("model").asText())
                .isEqualTo(stack.json("status").findParents("name").stream()
                        .filter(stream -> stream.path("name").asText().equals("ocean"))
                        .findFirst()
                        .orElseThrow()
                        .at("/tasks/0/model")
                        .asText());
        assertThat(samples.path("model")).isEqualTo(refit.at("/tasks/1/model"));
        assertThat(samples.at("/values/2")).hasSize(7387).allMatch(JsonNode::isNumber);
    }

    /** With its files named in full, no fit that was not asked for, and a shorter one unless the run is full. */
    private static String copy(Path definition, String shorter) throws IOException {
        return Files.readString(definition).replaceAll("\\w+\\.(csv|npy)", definition.getParent() + "/$0")
                + "\nrefit: {minFrames: 100000}\n" + (FULL ? "" : shorter);
    }

    private static void define(String text) throws Exception {
        stack.json("define", Files.writeString(folder.resolve("stream.yaml"), text));
    }
}
