package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.client.Topic;
import tfm.core.simulation.RoadSimulator;
import tfm.core.tensor.Tensor;

/** Runs for memory and overload that are too long for every build: {@code -Dtest=EnduranceRun}. They print the manual's figures. */
class EnduranceRun {
    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    /** 100,000 frames, a tenth of them live. The first quarter is the warm-up. */
    @Test
    void memoryLevelsOffOverManyRefits() throws Exception {
        try (Stack stack = new Stack(folder, "up")) {
            stack.define(
                    "roads",
                    "domain: {grid: [6, 8]}\nperiod: 5m\nforecast: {horizon: 4, members: 8, seasons: [1d]}\nflow: {training: {width: 16, batch: 8, iterations: 20}}\nrefit: {minFrames: 100000000, window: 7d}");
            RoadSimulator roads = new RoadSimulator(1);
            List<ProcessHandle> services = stack.server.children().stream()
                    .filter(child -> child.info().commandLine().orElseThrow().contains("quarkus-run"))
                    .sorted(Comparator.comparing(
                            child -> child.info().commandLine().orElseThrow().contains("/trainer/")))
                    .toList();
            long[][] resident = new long[2][200];
            for (int refit = 0; refit < 200; refit++) {
                stack.send("roads", "a", 500 * refit, true, roads.next(450));
                stack.send("roads", "a", 500 * refit + 450, false, roads.next(50));
                assertThat(stack.json("refit", "roads", "--wait")
                                .path("verdict")
                                .asText())
                        .isIn("accepted", "rejected");
                stack.awaitIdle();
                for (int i = 0; i < 2; i++) {
                    resident[i][refit] = PeakMemory.megabytes(services.get(i), "VmRSS");
                }
                System.out.printf(
                        "After %d refits: stream-app %d MB, trainer %d MB%n",
                        refit + 1, resident[0][refit], resident[1][refit]);
            }
            for (long[] megabytes : resident) {
                assertThat(Arrays.stream(megabytes, 180, 200).average().orElseThrow())
                        .isLessThan(
                                1.1 * Arrays.stream(megabytes, 50, 70).average().orElseThrow());
            }
        }
    }

    @Test
    void aThousandScansRunInTheDefaultHeaps() throws Exception {
        try (Stack stack = new Stack(folder, "up")) {
            stack.define(
                    "scans",
                    "domain: {grid: [2, 47]}\nperiod: 5m\nscaling: recent\nforecast: {context: 16, horizon: 4}\nrefit: {minFrames: 100000000}");
            IntStream.range(0, 1000).forEach(scan -> stack.send("scans", "scan-" + scan, 0, true, scan(scan, 1200)));
            assertThat(stack.json("refit", "scans", "--wait", "--budget", "1m")
                            .path("verdict")
                            .asText())
                    .isEqualTo("accepted");
            IntStream.range(0, 1000).forEach(scan -> stack.send("scans", "scan-" + scan, 1200, false, scan(scan, 2)));
            stack.awaitIdle();
            assertThat(stack.tail("forecasts", "scans", 2000))
                    .noneMatch(forecast -> forecast.path("model").asText().equals("baseline"));
            assertThat(stack.server.err()).doesNotContain("ERROR", "starting it again");
            System.out.println("Peak memory with 1,000 scans: " + PeakMemory.of(stack.server.children()) + "; "
                    + stack.task("scans"));
        }
    }

    @Test
    void tenTimesTheSustainableRateOnlyBuildsLag() throws Exception {
        try (Stack stack = new Stack(folder, "up")) {
            stack.define(
                    "roads",
                    "domain: {grid: [6, 8]}\nperiod: 5m\nforecast: {}\nflow: {training: {iterations: 100}}\nrefit: {minFrames: 100000000, every: 1000h}");
            RoadSimulator roads = new RoadSimulator(1);
            stack.send("roads", "a", 0, true, roads.next(2000));
            stack.json(
                    "pin",
                    "roads",
                    stack.json("refit", "roads", "--wait").path("model").asText());
            long began = System.nanoTime();
            stack.send("roads", "a", 2000, false, roads.next(1000));
            stack.awaitIdle();
            int rate = (int) (1000e9 / (System.nanoTime() - began));
            began = System.nanoTime();
            for (int second = 0; second < 15; second++) {
                TimeUnit.NANOSECONDS.sleep(began + second * 1_000_000_000L - System.nanoTime());
                stack.send("roads", "a", 3000 + 10 * rate * second, false, roads.next(10 * rate));
            }
            JsonNode lag = stack.json("status").path("lag");
            assertThat(stack.health()).doesNotContain("DOWN");
            stack.awaitIdle();
            System.out.printf(
                    "At ten times %d frames a second for 15 s, the lag was %s, and gone after %d s; peak memory %s%n",
                    rate, lag, (System.nanoTime() - began) / 1_000_000_000, PeakMemory.of(stack.server.children()));
            assertThat(stack.records(Topic.FORECASTS)).hasSize(1000 + 150 * rate);
            assertThat(stack.server.err()).doesNotContain("ERROR", "starting it again");
        }
    }

    /** 94 regions that wander about a level of their own. */
    private static float[][] scan(long seed, int frames) {
        Random random = new Random(seed);
        return Stream.iterate(
                        Tensor.floats(94, i -> 9000 + seed),
                        last -> Tensor.floats(
                                94, i -> 9000 + seed + 0.7 * (last[i] - 9000 - seed) + 30 * random.nextGaussian()))
                .limit(frames)
                .toArray(float[][]::new);
    }
}
