package tfm.system;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import tfm.catalog.Fixture;
import tfm.core.definition.Task;
import tfm.core.simulation.RoadSimulator;

/** The stored models of format 1 as a stream for other tests: six simulated sensors, with every task. */
final class Formats {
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

    private Formats() {}

    static Path model(Task task) {
        return new Fixture("format-1").model(task);
    }

    /** Defines the stream {@code kept}, and has the stored models serve it. */
    static void serve(Stack stack) throws IOException {
        stack.define("kept", DEFINITION);
        for (Task task : Task.values()) {
            stack.json(
                    "pin",
                    "kept",
                    stack.json("publish", "kept", model(task)).path("id").asText());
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
