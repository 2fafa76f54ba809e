package tfm.cli.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import tfm.core.simulation.RoadSimulator;

/** The demo's definition as ordinary files, so that it also serves as an example to copy. */
final class DemoFiles {
    private static final String DEFINITION = """
            # Speeds in km/h on a simulated ring road with four feeder roads.
            name: demo
            domain: {edges: edges.csv, nodes: sensors.csv}
            period: 5m
            min: 0
            forecast: {context: 12, horizon: 12, seasons: [1d, 7d]}
            refit: {every: 10m, window: 28d, budget: 1m}
            """;

    private DemoFiles() {}

    /** Returns the definition. Files that exist are left as the user has them. */
    static Path writeTo(Path folder) throws IOException {
        List<String> sensors = RoadSimulator.sensors().elements();
        Files.createDirectories(folder);
        write(folder.resolve("sensors.csv"), "id\n" + String.join("\n", sensors) + "\n");
        write(
                folder.resolve("edges.csv"),
                RoadSimulator.roads().stream()
                        .map(road -> sensors.get(road.from()) + "," + sensors.get(road.to()))
                        .collect(Collectors.joining("\n", "from,to\n", "\n")));
        return write(folder.resolve("stream.yaml"), DEFINITION);
    }

    private static Path write(Path file, String content) throws IOException {
        return Files.exists(file) ? file : Files.writeString(file, content);
    }
}
