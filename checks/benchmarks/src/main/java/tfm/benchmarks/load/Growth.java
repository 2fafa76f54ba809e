package tfm.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.bench.SensorGrid;
import tfm.benchmarks.bench.Server;

/** The time and memory of both services as a load grows. Each load gets new processes. */
public final class Growth {
    /** The first, and then ten times its elements, series, streams, history and horizon. */
    public static final List<Load> TENFOLD = List.of(
            new Load(100, 50, 10, 300, 6),
            new Load(1000, 50, 10, 300, 6),
            new Load(100, 500, 10, 300, 6),
            new Load(100, 50, 100, 300, 6),
            new Load(100, 50, 10, 3000, 6),
            new Load(100, 50, 10, 300, 60));

    public static final List<Load> LARGE = List.of(new Load(100, 10_000, 1, 100, 6), new Load(40_000, 1, 1, 300, 6));

    /** So many values are forecast for one figure, in no fewer than twelve frames. */
    private static final int LIVE_VALUES = 40_000;

    /**
     * The first stream has the series and the fitted model. Each other stream has one series.
     *
     * @param history the frames of each series
     */
    public record Load(int elements, int series, int streams, int history, int horizon) {}

    private final Bench bench;
    private final Broker broker;
    private final Load load;
    private final SensorGrid grid;
    private final String prefix;

    private Growth(Bench bench, Broker broker, Load load, String prefix) {
        this.bench = bench;
        this.broker = broker;
        this.load = load;
        grid = new SensorGrid(load.elements, load.horizon, false);
        this.prefix = prefix;
    }

    /** Prints a table of its own, since these figures have no peer. */
    public static List<Figure> print(Bench bench, List<Load> loads) throws IOException, InterruptedException {
        System.out.println(
                "\n| Elements | Series | Streams | History | Horizon | Define, s | Backfill, s | Refit, s | Forecast, ms | Stream-app, MB | Trainer, MB |\n"
                        + "|---".repeat(11) + "|");
        try (Broker broker = new Broker(bench)) {
            for (Load load : loads) {
                System.out.println(new Growth(bench, broker, load, "load" + loads.indexOf(load) + ".").row());
            }
        }
        return List.of();
    }

    private String row() throws IOException, InterruptedException {
        List<Object> cells =
                new ArrayList<>(List.of(load.elements, load.series, load.streams, load.history, load.horizon));
        try (Server server = broker.serve(prefix);
                Server trainer = broker.trainer(prefix);
                Feeder feeder = new Feeder(broker.kafka(prefix))) {
            long began = System.nanoTime();
            for (int stream = 0; stream < load.streams; stream++) {
                broker.tfm(prefix, "define", grid.definition(bench, "net" + stream, ""));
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
            int live = Math.max(12, LIVE_VALUES / load.elements);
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

    /** The series take turns. */
    private void send(Feeder feeder, int stream, int first, int count, boolean backfill) {
        int series = stream == 0 ? load.series : 1;
        for (int index = first; index < first + count; index++) {
            int row = index / series;
            feeder.send("net" + stream, index % series, row, grid.frame(index % series, row), backfill);
        }
    }

    private static long lap(List<Object> cells, long began, double factor) {
        long now = System.nanoTime();
        cells.add(Figure.rounded(factor * (now - began) / 1e9));
        return now;
    }
}
