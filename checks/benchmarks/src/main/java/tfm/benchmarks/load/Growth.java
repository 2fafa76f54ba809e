package tfm.benchmarks.load;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.bench.Server;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;

/** The time and memory of both services as a load grows. Each load gets new processes. */
public final class Growth {
    /** The first, and then ten times its elements, series, streams and history. */
    public static final List<Load> TENFOLD = List.of(
            new Load(100, 50, 10, 300),
            new Load(1000, 50, 10, 300),
            new Load(100, 500, 10, 300),
            new Load(100, 50, 100, 300),
            new Load(100, 50, 10, 3000));

    public static final List<Load> LARGE = List.of(new Load(100, 10_000, 1, 100), new Load(40_000, 1, 1, 300));

    /** So many values are forecast for one figure, in no fewer than five frames. */
    private static final int LIVE_VALUES = 40_000;

    /**
     * The first stream has the series and the fitted model. Each other stream has one series.
     *
     * @param history the frames of each series
     */
    public record Load(int elements, int series, int streams, int history) {}

    private final Bench bench;
    private final Broker broker;
    private final Load load;
    private final String prefix;

    private Growth(Bench bench, Broker broker, Load load, String prefix) {
        this.bench = bench;
        this.broker = broker;
        this.load = load;
        this.prefix = prefix;
    }

    /** Prints a table of its own, since these figures have no peer. */
    public static List<Figure> print(Bench bench, List<Load> loads) throws IOException, InterruptedException {
        System.out.println(
                "\n| Elements | Series | Streams | History | Define, s | Backfill, s | Refit, s | Forecast, ms | Stream-app, MB | Trainer, MB |\n"
                        + "|---".repeat(10) + "|");
        try (Broker broker = new Broker(bench)) {
            for (Load load : loads) {
                System.out.println(new Growth(bench, broker, load, "load" + loads.indexOf(load) + ".").row());
            }
        }
        return List.of();
    }

    private String row() throws IOException, InterruptedException {
        List<Object> cells = new ArrayList<>(List.of(load.elements, load.series, load.streams, load.history));
        try (Server server = broker.serve(prefix);
                Server trainer = broker.trainer(prefix);
                Feeder feeder = new Feeder(broker.kafka(prefix))) {
            long began = System.nanoTime();
            for (int stream = 0; stream < load.streams; stream++) {
                define(stream);
            }
            began = lap(cells, began, 1);
            for (int stream = 0; stream < load.streams; stream++) {
                send(feeder, stream, 0, load.history * (stream == 0 ? load.series : 1), true);
            }
            feeder.drain();
            began = lap(cells, began, 1);
            String verdict = broker.tfm(prefix, "refit", "net0", "--wait");
            if (!verdict.contains("accepted")) {
                throw new IllegalStateException(verdict);
            }
            lap(cells, began, 1);
            int live = Math.max(5, LIVE_VALUES / load.elements);
            send(feeder, 0, load.history * load.series, live, false);
            feeder.drain();
            began = System.nanoTime();
            send(feeder, 0, load.history * load.series + live, live, false);
            feeder.drain();
            lap(cells, began, 1000.0 / live);
            cells.addAll(List.of(server.megabytes(bench), trainer.megabytes(bench)));
        }
        return cells.stream().map(Object::toString).collect(Collectors.joining(" | ", "| ", " |"));
    }

    private void define(int stream) throws IOException {
        int rows = load.elements > 1000 ? 200 : 10;
        broker.tfm(prefix, "define", Files.writeString(bench.work("net.yaml"), """
                name: net%d
                domain: {grid: [%d, %d]}
                period: 5m
                forecast: {horizon: 6}
                flow: {training: {iterations: 100}}
                refit: {minFrames: 100000000, every: 1000h}
                """.formatted(
                        stream, rows, load.elements / rows)));
    }

    /** The series take turns. Each value is a wave with some noise. */
    private void send(Feeder feeder, int stream, int first, int count, boolean backfill) {
        int series = stream == 0 ? load.series : 1;
        Noise noise = Noise.of(stream, first);
        for (int index = first; index < first + count; index++) {
            int row = index / series;
            feeder.send(
                    "net" + stream,
                    index % series,
                    row,
                    Tensor.floats(load.elements, i -> 10 * Math.sin(row / 5.0 + i) + noise.next()),
                    backfill);
        }
    }

    private static long lap(List<Object> cells, long began, double factor) {
        long now = System.nanoTime();
        cells.add(Figure.rounded(factor * (now - began) / 1e9));
        return now;
    }
}
