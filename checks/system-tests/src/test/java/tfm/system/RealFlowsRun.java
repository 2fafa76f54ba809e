package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Samples and matches of real data through {@code tfm up}, after fits of full size. It prints the manual's figures. */
class RealFlowsRun {
    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = new Stack(folder, "up");
    }

    @AfterAll
    static void stop() throws Exception {
        stack.close();
    }

    @Test
    void brainMatchesAndSamplesAreCloseToTheTestSignals() throws Exception {
        Path brain = Needs.data("brain");
        for (String side : List.of("source", "target")) {
            define(brain.resolve(side + ".yaml"));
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
        define(ocean.resolve("stream.yaml"));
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

    /** With its files named in full, and no fit that was not asked for. */
    private static void define(Path definition) throws IOException {
        String text = Files.readString(definition).replaceAll("\\w+\\.(csv|npy)", definition.getParent() + "/$0");
        stack.json("define", Files.writeString(folder.resolve("stream.yaml"), text + "\nrefit: {minFrames: 100000}\n"));
    }
}
