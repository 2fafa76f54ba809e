package tfm.benchmarks.load;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.streams.KafkaStreams;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;

/** From sending a pems08 frame to reading its committed forecast, with {@code tfm serve} and five weeks of history. */
public final class Latency {
    private static final int HISTORY = 10_000;
    private static final int BURST = 1500;
    private static final int WARM_UP = 100;
    private static final int MEASURED = 2000;

    private Latency() {}

    public static List<Figure> measure(Bench bench) throws IOException, InterruptedException {
        List<float[]> frames = bench.pems08();
        try (Broker broker = new Broker(bench)) {
            KafkaSettings kafka = broker.kafka("load.");
            KafkaSettings plain = broker.kafka("plain.");
            for (KafkaSettings each : List.of(kafka, plain)) {
                broker.tfm(each.prefix(), "define", bench.data().resolve("pems08/stream.yaml"));
            }
            double sustainable;
            double[] ours;
            try (ServedStream served = new ServedStream(bench, broker, kafka.prefix(), "pems08", frames::get)) {
                served.publish(bench.fittedForecaster());
                served.serve();
                served.send(HISTORY, true, 0);
                served.send(BURST, false, 0);
                sustainable = 1 / served.send(BURST, false, 0);
                served.checkThatTheModelServes();
                ours = millis(kafka, frames, sustainable / 2);
            }
            try (Cluster cluster = Cluster.connect(kafka);
                    KafkaStreams running = PassThrough.start(
                            plain,
                            "plain",
                            broker.newFolder(),
                            Map.of(
                                    Topic.SPECTRA,
                                    PassThrough.size(cluster, Topic.SPECTRA),
                                    Topic.FORECASTS,
                                    PassThrough.size(cluster, Topic.FORECASTS)))) {
                // Ours has had the bursts to warm up on.
                millis(plain, frames, 4 * sustainable);
                double[] theirs = millis(plain, frames, sustainable / 2);
                return IntStream.of(50, 99)
                        .mapToObj(percent -> new Figure(
                                "Frame to forecast, p%d, at half of %.0f a second".formatted(percent, sustainable),
                                "ms",
                                Figure.percentile(ours, percent / 100.0),
                                "pass-through",
                                Figure.percentile(theirs, percent / 100.0),
                                percent == 50 ? 1.2 : 1.5))
                        .toList();
            }
        }
    }

    /** Each frame's latency from the time when it was due, so that a stalled sender hides nothing. */
    private static double[] millis(KafkaSettings kafka, List<float[]> frames, double rate) {
        double[] millis = new double[WARM_UP + MEASURED];
        try (Cluster cluster = Cluster.connect(kafka);
                Feeder feeder = new Feeder(kafka);
                Consumer<String, byte[]> reader = cluster.reader(false, Topic.FORECASTS)) {
            long began = System.nanoTime();
            IntToLongFunction due = index -> began + Math.round(1e9 * index / rate);
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> IntStream.range(0, millis.length)
                    .forEach(index -> {
                        LockSupport.parkNanos(due.applyAsLong(index) - System.nanoTime());
                        int row = HISTORY + 2 * BURST + index;
                        feeder.send("pems08", 0, row, frames.get(row), false);
                    }));
            for (int read = 0; read < millis.length; ) {
                int count = reader.poll(Duration.ofMinutes(1)).count();
                if (count == 0) {
                    throw new IllegalStateException("no forecast came for a minute");
                }
                for (; count > 0; count--, read++) {
                    millis[read] = (System.nanoTime() - due.applyAsLong(read)) / 1e6;
                }
            }
            sending.join();
        }
        return Arrays.copyOfRange(millis, WARM_UP, millis.length);
    }
}
