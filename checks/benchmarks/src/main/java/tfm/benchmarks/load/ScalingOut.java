package tfm.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;

/** Live pems08 forecasts by two stream-apps beside one, each held to a core of its own. Each partition has one series. */
public final class ScalingOut {
    private static final int PARTITIONS = 6;
    private static final int HISTORY = 2016;
    private static final int BURST = 300;
    private static final int WARM_UPS = 3;
    private static final int TURNS = 6;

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
            return List.of(new Figure(
                    "Forecasts of two stream-apps",
                    "a second",
                    rate(bench, broker, 2),
                    "one",
                    rate(bench, broker, 1),
                    1.8));
        }
    }

    private static double rate(Bench bench, Broker broker, int instances) throws IOException, InterruptedException {
        try (ServedStream served =
                new ServedStream(bench, broker, "of" + instances + ".", "pems08", bench.pems08()::get)) {
            served.define(bench.data().resolve("pems08/stream.yaml"));
            served.publish(bench.fittedForecaster());
            for (int core = 0; core < instances; core++) {
                served.serve("taskset", "--cpu-list", Integer.toString(core));
            }
            served.send(HISTORY, true, SERIES);
            double[] rates = new double[TURNS];
            for (int turn = 0; turn < TURNS; turn++) {
                rates[turn] = 1 / served.send(BURST, false, SERIES);
            }
            served.checkThatTheModelServes();
            return Figure.warm(rates, WARM_UPS);
        }
    }
}
