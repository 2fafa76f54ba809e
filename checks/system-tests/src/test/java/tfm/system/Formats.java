package tfm.system;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import tfm.core.definition.Task;
import tfm.core.simulation.RoadSimulator;

/** The fixtures of each format version: small models of six simulated sensors, and the topics of a service that had run with them. Other tests use those of version 1. */
final class Formats {
    static final int NEWEST = 2;
    static final int SENSORS = 6;
    static final String DEFINITION = """
      domain: {grid: [2, 3]}
      period: 5m
      min: 0
      readings: {grace: 36500d}
      forecast: {context: 4, horizon: 3, members: 4, emitMembers: 1}
      generate: {}
      match: {to: other}
      flow: {training: {width: 8, batch: 16, iterations: 50}}
      refit: {minFrames: 100000000}
      """;

    /** Its open forecasts are stored as quantiles, and its alert always fires. */
    static final String NEWEST_DEFINITION =
            DEFINITION.replace(", emitMembers: 1", "").replace("iterations: 50", "iterations: 400") + """
      covariates: [rain]
      questions: {slow: {combine: min, steps: min, below: 1000, alert: 0.8}}
      """;

    private Formats() {}

    static Path folder(int version) {
        return TfmProcess.ROOT.resolve("checks/fixtures/format-" + version);
    }

    static Path model(Task task) {
        return model(1, task);
    }

    static Path model(int version, Task task) {
        return folder(version).resolve(task.label() + ".safetensors");
    }

    /** Defines the stream {@code kept}, and has the fixtures' models serve it. */
    static void serve(Stack stack) throws IOException {
        serve(stack, 1, DEFINITION);
    }

    static void serve(Stack stack, int version, String definition) throws IOException {
        stack.define("kept", definition);
        for (Task task : Task.values()) {
            stack.json(
                    "pin",
                    "kept",
                    stack.json("publish", "kept", model(version, task))
                            .path("id")
                            .asText());
        }
    }

    static float[][] frames(long seed, int count) {
        return Arrays.stream(new RoadSimulator(seed).next(count))
                .map(frame -> Arrays.copyOf(frame, SENSORS))
                .toArray(float[][]::new);
    }

    static Instant time(int row) {
        return RoadSimulator.START.plus(RoadSimulator.PERIOD.multipliedBy(row));
    }
}
