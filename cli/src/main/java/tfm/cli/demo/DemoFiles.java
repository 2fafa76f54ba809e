package tfm.cli.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.simulation.RoadSimulator;

/** The demo's definitions as ordinary files, so that they also serve as examples to copy. */
final class DemoFiles {
    static final String ALL = "stream.yaml";
    static final String WEEKDAY = "weekday.yaml";
    static final String WEEKEND = "weekend.yaml";

    private static final Map<String, String> DEFINITIONS = Map.of(ALL, """
            name: demo
            description: Simulated speeds on a ring road with four feeder roads, played faster than real time.
            domain: {edges: edges.csv, nodes: sensors.csv}
            unit: km/h
            period: 5m
            min: 0
            forecast: {context: 12, horizon: 12, seasons: [1d, 7d]}
            covariates: [rain]
            questions:
              jam: {elements: [ring-5, ring-6, ring-7], combine: min, steps: min, below: 40, alert: 0.8}
              mean speed: {combine: mean, below: 80}
            generate: {perFrame: 1}
            refit: {every: 10m, window: 28d, budget: 1m}
            """, WEEKDAY, """
            name: demo-weekday
            description: The simulated roads from Monday to Friday. Each frame is carried to what it would be at a weekend.
            domain: {edges: edges.csv, nodes: sensors.csv}
            unit: km/h
            period: 5m
            min: 0
            match: {to: demo-weekend}
            refit: {every: 10m, window: 28d, budget: 10s}
            """, WEEKEND, """
            name: demo-weekend
            description: The simulated roads on Saturday and Sunday. It has no task, and is only learned from.
            domain: {edges: edges.csv, nodes: sensors.csv}
            unit: km/h
            period: 5m
            min: 0
            refit: {window: 28d}
            """);

    private DemoFiles() {}

    /** Files that exist are left as the user has them. */
    static void writeTo(Path folder) throws IOException {
        List<String> sensors = RoadSimulator.sensors().elements();
        Map<String, String> files = new HashMap<>(DEFINITIONS);
        files.put(
                "sensors.csv",
                IntStream.range(0, sensors.size())
                        .mapToObj(i -> String.format(
                                Locale.ROOT,
                                "%s,%.3f,%.3f\n",
                                sensors.get(i),
                                RoadSimulator.place(i)[0],
                                RoadSimulator.place(i)[1]))
                        .collect(Collectors.joining("", "id,x,y\n", "")));
        files.put(
                "edges.csv",
                RoadSimulator.roads().stream()
                        .map(road -> sensors.get(road.from()) + "," + sensors.get(road.to()))
                        .collect(Collectors.joining("\n", "from,to\n", "\n")));
        Files.createDirectories(folder);
        for (Map.Entry<String, String> file : files.entrySet()) {
            if (!Files.exists(folder.resolve(file.getKey()))) {
                Files.writeString(folder.resolve(file.getKey()), file.getValue());
            }
        }
    }
}
