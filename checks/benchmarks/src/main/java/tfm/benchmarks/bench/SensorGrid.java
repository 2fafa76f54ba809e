package tfm.benchmarks.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;
import tfm.io.file.ArrayWriter;

/** Simulated sensors on a grid. Each has a wave of its own and some noise, and a slow wave travels across all of them. */
public record SensorGrid(int sensors, int horizon, boolean wraps) {
    /** The modes of a grid that wraps around have a closed form, which saves a minute of solving. */
    public static final SensorGrid CITY = new SensorGrid(40_000, 6, true);

    /** How many frames a model is fitted on. */
    public static final int HISTORY = 300;

    /** Its fits are short, and only made when asked for. */
    public Path definition(Bench bench, String name, String moreKeys) throws IOException {
        int rows = sensors > 1000 ? 200 : 10;
        return Files.writeString(
                bench.work(name + ".yaml"), """
                name: %s
                domain: {grid: [%d, %d], wrap: %s}
                period: 5m
                forecast: {horizon: %d}
                flow: {training: {iterations: 100}}
                refit: {minFrames: 100000000, every: 1000h}
                %s
                """.formatted(name, rows, sensors / rows, wraps, horizon, moreKeys));
    }

    public float[] frame(int series, int row) {
        Noise noise = Noise.of(series, row);
        return Tensor.floats(
                sensors, i -> 10 * Math.sin(row / 5.0 + i) + Math.sin(row / 17.0 + 9.0 * i / sensors) + noise.next());
    }

    /** A file with the first frames of series 0. */
    public Path history(Bench bench) throws IOException {
        Path file = bench.work("grid.npy");
        try (ArrayWriter out = ArrayWriter.open(file, null, List.of(HISTORY, sensors), List.of())) {
            for (int row = 0; row < HISTORY; row++) {
                out.row(List.of(), frame(0, row));
            }
            out.commit();
        }
        return file;
    }
}
