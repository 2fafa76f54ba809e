package tfm.benchmarks.offline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.bench.SensorGrid;
import tfm.core.Progress;
import tfm.core.history.ArrayHistory;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;
import tfm.learning.DeviceChoice;
import tfm.learning.Learner;
import tfm.learning.Split;

/** The mean training step of a forecaster at 40,000 sensors and at 400, with its batch and its share of the checks. Each is a whole fit in a heap of 2 GB. */
public final class CityTraining {
    private static final int HORIZON = SensorGrid.CITY.horizon();

    private CityTraining() {}

    public static List<Figure> measure(Bench bench) throws IOException, InterruptedException {
        JsonNode small = fit(bench, 400);
        JsonNode large = fit(bench, SensorGrid.CITY.sensors());
        return Stream.of("network", "flow")
                .map(stage -> new Figure(
                        "A training step of the " + stage + ", 40,000 sensors",
                        "ms",
                        large.required(stage).asDouble(),
                        "400 sensors",
                        small.required(stage).asDouble(),
                        3))
                .toList();
    }

    private static JsonNode fit(Bench bench, int sensors) throws IOException, InterruptedException {
        return bench.run(new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-Xmx2g",
                        "-XX:+UseSerialGC",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        CityTraining.class.getName(),
                        new SensorGrid(sensors, HORIZON, true)
                                .definition(bench, "trained", "")
                                .toString()))
                .json();
    }

    /** Fits the stream of a definition, and prints the milliseconds for a step in the later half of each stage. */
    public static void main(String[] arguments) throws IOException {
        SignalStream stream =
                DefinitionFile.read(Path.of(arguments[0]), Map.of("flow.training.iterations", "1000"), note -> {})
                        .stream(Progress.SILENT);
        SensorGrid grid = new SensorGrid(stream.values(), HORIZON, true);
        ArrayHistory history = ArrayHistory.of(
                stream.grid(Instant.EPOCH),
                IntStream.range(0, SensorGrid.HISTORY)
                        .mapToObj(row -> grid.frame(0, row))
                        .toArray(float[][]::new));
        Map<String, List<Long>> times = new HashMap<>();
        Learner.on(DeviceChoice.CPU)
                .forecaster(
                        stream,
                        Split.of(stream.definition().requireForecast(), List.of(history)),
                        Duration.ZERO,
                        0,
                        (fraction, activity) -> times.computeIfAbsent(
                                        activity.replaceFirst(",.*", ""), stage -> new ArrayList<>())
                                .add(System.nanoTime()));
        Map<String, Double> millis = new HashMap<>();
        times.forEach((stage, own) -> {
            int steps = own.size() / 2;
            millis.put(stage, (own.get(own.size() - 1) - own.get(own.size() - 1 - steps)) / 1e6 / Math.max(1, steps));
        });
        System.out.println(new ObjectMapper().writeValueAsString(millis));
    }
}
