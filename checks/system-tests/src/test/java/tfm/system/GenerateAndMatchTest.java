package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.cli.Run;

/** Samples and matches through a real broker.  */
class GenerateAndMatchTest {

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = Shared.services().stack().in(folder);
    }

    @Test
    void aRequestIsRejectedBeforeTheFirstModelAndServedInFullAfterIt() throws Exception {
        define(
                "name: ring\ndomain: {grid: [1, 5], wrap: true}\nchannels: 2\ngenerate: {}\nflow: {training: {width: 16, batch: 32, iterations: 20}}");
        Run early = stack.run("sample", "ring", "--count", 1);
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
        assertThat(stack.run("sample", "ring", "--count", 10_001).exitCode()).isEqualTo(2);
        assertThat(stack.tail("layouts", "ring", 1).get(0).path("channels").asInt())
                .isEqualTo(2);
    }

    @Test
    void aMatchFollowsItsTargetsElementsAndEndsWithIt() throws Exception {
        Files.writeString(folder.resolve("ab.csv"), "a,b");
        Files.writeString(folder.resolve("ba.csv"), "b,a");
        define(
                "name: from\ndomain: {edges: ab.csv}\nmatch: {to: to}\nflow: {training: {width: 16, batch: 32, iterations: 20}}");
        stack.send("{'stream':'from','values':[0,0]}");
        assertThat(stack.json("refit", "from", "--wait").path("message").asText())
                .contains("to is not defined yet");
        Run unlike = stack.run(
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
                        + "generate: {}\nmatch: {to: goal, at: 0.5}\nflow: {kappa: learned, matern: {}, schedule: [0, 2], forcing: [1], sigma: 0.1, training: {width: 16, batch: 32, iterations: 20}}");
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

    /** A record of the catalog holds half a megabyte. */
    @Test
    void aModelThatIsLargerThanARecordIsServed() throws Exception {
        define(
                "name: wide\ndomain: {grid: [2, 3]}\ngenerate: {}\nrefit: {minFrames: 100000}\nflow: {recipe: paper, steps: 1, training: {width: 320, batch: 8, iterations: 2}}");
        stack.send("wide", "a", 0, true, Formats.frames(1, 100));

        JsonNode refit = stack.json("refit", "wide", "--wait");
        stack.json("export", "wide", "--task", "generate", "--out", folder.resolve("wide"));

        assertThat(Files.size(folder.resolve("wide"))).isGreaterThan(1 << 20);
        assertThat(stack.json("sample", "wide", "--count", 1).path("model")).isEqualTo(refit.path("model"));
    }

    private static void define(String text) throws Exception {
        stack.json("define", Files.writeString(folder.resolve("stream.yaml"), text));
    }
}
