package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.tensor.Tensor;

/**
 * The main job on PEMS08: backfill, refit, and then live frames as JSON from {@code kcat}. The fit is a small, repeatable one. It prints the figures of the manual.
 */
class RealTrafficRun {

    private static final int SENSORS = 170;
    private static final int FIRST_LIVE = 14_284;
    private static final int LIVE = 288;
    private static final LocalDateTime START = LocalDateTime.of(2016, 7, 1, 0, 0);

    @TempDir
    Path folder;

    private Path data;
    private ShortBuffer counts;

    @BeforeEach
    void read() throws IOException {
        data = Needs.data("pems08");
        byte[] file = Files.readAllBytes(data.resolve("frames.npy"));
        counts = ByteBuffer.wrap(file, 128, file.length - 128)
                .slice()
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
    }

    /** There are three million. */
    @Test
    void shuffledReadingsGiveTheSpectraOfWholeFrames() throws Exception {
        int rows = 17_856;
        try (Stack stack = new Stack(folder, "broker")) {
            stack.json("define", definition("readings: {grace: 1s}"));
            ShuffledReadings readings = new ShuffledReadings(
                    stack,
                    "pems08",
                    IntStream.range(0, rows)
                            .mapToObj(row -> Tensor.floats(SENSORS, sensor -> count(row, sensor)))
                            .toArray(float[][]::new));

            try (TfmProcess service = stack.serve()) {
                readings.assertAssembled(Duration.ofMinutes(20));
                System.out.printf(
                        "%d readings took the stream-app %d s of processor time%n",
                        rows * SENSORS,
                        service.children().stream()
                                .mapToLong(child -> child.info()
                                        .totalCpuDuration()
                                        .orElseThrow()
                                        .toSeconds())
                                .sum());
            }
        }
    }

    @Test
    void eachLiveFrameGetsOneForecastFarBetterThanTheLastValue() throws Exception {
        Needs.kcat();
        try (Stack stack = new Stack(folder, "up", "--output-format", "json")) {
            stack.json(
                    "define", definition("flow: {training: {width: 48, iterations: 300}}\nrefit: {minFrames: 100000}"));
            stack.json(
                    "replay",
                    "pems08",
                    data.resolve("frames.npy"),
                    "--start",
                    START,
                    "--rows",
                    "0:" + FIRST_LIVE,
                    "--backfill");
            String model = stack.json("refit", "pems08", "--wait", "--task", "forecast", "--budget", "3m")
                    .path("model")
                    .asText();
            Path live = Files.write(
                    folder.resolve("live.txt"),
                    IntStream.range(FIRST_LIVE, FIRST_LIVE + LIVE)
                            .mapToObj(this::keyedJson)
                            .toList());
            kcat(stack, "-P", "-t", "tfm.frames", "-K|", "-l", live);

            stack.awaitIdle();

            List<JsonNode> forecasts =
                    kcat(stack, "-C", "-e", "-t", "tfm.forecasts", "-X", "isolation.level=read_committed");

            assertThat(forecasts)
                    .hasSize(LIVE)
                    .allMatch(forecast -> forecast.path("model").asText().equals(model));
            assertAccurate(forecasts);
            System.out.println("Peak memory: " + PeakMemory.of(stack.server.children()));
        }
    }

    private List<JsonNode> kcat(Stack stack, Object... arguments) throws IOException, InterruptedException {
        Stream<Object> command = Stream.of("kcat", "-q", "-b", stack.kafka.bootstrap());
        return new TfmProcess(
                        folder,
                        Map.of(),
                        Stream.concat(command, Arrays.stream(arguments)).toArray())
                .json();
    }

    private void assertAccurate(List<JsonNode> forecasts) {
        double mae = mean(
                forecasts,
                (forecast, row, step, sensor) -> Math.abs(
                        forecast.path("point").get(step).get(sensor).asDouble() - count(row + 1 + step, sensor)));
        double lastValue = mean(
                forecasts,
                (forecast, row, step, sensor) -> Math.abs(count(row, sensor) - count(row + 1 + step, sensor)));
        double coverage = mean(
                forecasts,
                (forecast, row, step, sensor) ->
                        covers(forecast.path("quantiles"), step, sensor, count(row + 1 + step, sensor)) ? 1 : 0);
        System.out.printf(
                "MAE %.2f, last value's %.2f, ratio %.3f, coverage %.3f%n", mae, lastValue, mae / lastValue, coverage);
        assertThat(mae / lastValue).isLessThanOrEqualTo(0.65);
        assertThat(coverage).isBetween(0.85, 0.95);
    }

    private interface Score {
        double of(JsonNode forecast, int newestRow, int step, int sensor);
    }

    /** Over the values where neither the newest frame nor the truth is an outage. */
    private double mean(List<JsonNode> forecasts, Score score) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        for (int i = 0; i < forecasts.size(); i++) {
            for (int cell = 0; cell < 12 * SENSORS; cell++) {
                int row = FIRST_LIVE + i;
                if (count(row, cell % SENSORS) > 0 && count(row + 1 + cell / SENSORS, cell % SENSORS) > 0) {
                    all.accept(score.of(forecasts.get(i), row, cell / SENSORS, cell % SENSORS));
                }
            }
        }
        return all.getAverage();
    }

    private static boolean covers(JsonNode quantiles, int step, int sensor, int truth) {
        return quantiles.get(0).get(step).get(sensor).asDouble() <= truth
                && truth <= quantiles.get(2).get(step).get(sensor).asDouble();
    }

    private Path definition(String more) throws IOException {
        return Files.writeString(
                folder.resolve("stream.yaml"),
                Files.readString(data.resolve("stream.yaml"))
                                .replace("edges.csv", data.resolve("edges.csv").toString())
                        + "\n" + more);
    }

    private int count(int row, int sensor) {
        return Short.toUnsignedInt(counts.get(row * SENSORS + sensor));
    }

    private String keyedJson(int row) {
        return "pems08|{\"stream\": \"pems08\", \"time\": \"%s\", \"values\": %s}"
                .formatted(
                        START.plusMinutes(5L * row),
                        IntStream.range(0, SENSORS)
                                .mapToObj(sensor -> count(row, sensor))
                                .toList());
    }
}
