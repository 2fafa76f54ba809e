package tfm.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;

/** Live pems08 forecasts by two stream-apps beside one, each held to a core of its own. Each partition has one series. On two cores the broker has none
 * of its own, so they are also timed with a question, whose members leave it little to do. */
public final class ScalingOut {
    private static final int PARTITIONS = 6;
    private static final int HISTORY = 2016;
    private static final int BURST = 300;
    private static final int BURST_WITH_MEMBERS = 20;
    private static final int WARM_UPS = 2;
    private static final int TURNS = 5;

    private static final int[] SERIES = IntStream.range(0, PARTITIONS)
            .map(partition -> IntStream.iterate(0, series -> series + 1)
                    .filter(series -> partition
                            == BuiltInPartitioner.partitionForKey(
                                    Feeder.key("pems08", series).getBytes(UTF_8), PARTITIONS))
                    .findFirst()
                    .orElseThrow())
            .toArray();

    private ScalingOut() {}

    public static List<Figure> measure(Bench bench) throws IOException, InterruptedException {
        try (Broker broker = new Broker(bench)) {
            double[] two = rates(bench, broker, 2);
            double[] one = rates(bench, broker, 1);
            return List.of(
                    new Figure("Forecasts of two stream-apps", "a second", two[0], "one", one[0], 1.8),
                    new Figure("The same with a question", "a second", two[1], "one", one[1], 1.8));
        }
    }

    /** Without the question, and with it. */
    private static double[] rates(Bench bench, Broker broker, int instances) throws IOException, InterruptedException {
        try (ServedStream served =
                new ServedStream(bench, broker, "of" + instances + ".", "pems08", bench.pems08()::get)) {
            Path definition = bench.data().resolve("pems08/stream.yaml");
            served.define(definition);
            served.publish(bench.fittedForecaster());
            for (int core = 0; core < instances; core++) {
                served.serve("taskset", "--cpu-list", Integer.toString(core));
            }
            served.send(HISTORY, true, SERIES);
            double without = rate(served, BURST);
            served.checkThatTheModelServes();
            served.define(Files.writeString(
                    bench.work("asked.yaml"),
                    Files.readString(definition)
                                    .replace(
                                            "edges.csv",
                                            definition
                                                    .resolveSibling("edges.csv")
                                                    .toAbsolutePath()
                                                    .toString())
                            + "\nquestions: {all: {combine: mean}}"));
            return new double[] {without, rate(served, BURST_WITH_MEMBERS)};
        }
    }

    private static double rate(ServedStream served, int burst) throws InterruptedException {
        double[] rates = new double[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            rates[turn] = 1 / served.send(burst, false, SERIES);
        }
        return Figure.warm(rates, WARM_UPS);
    }
}
