package tfm.benchmarks.load;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.bench.Server;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.core.model.Model;

/**
 * Live pems08 forecasts through Kafka, by this build and by an earlier release. Each has its own model and stream-app, and five weeks of history.
 * They take turns on bursts of frames, and the first turns warm up.
 */
public final class Serving {
    private static final int HISTORY = 10_000;
    private static final int BURST = 500;
    private static final int WARM_UPS = 4;
    private static final int TURNS = 9;

    private Serving() {}

    /** One build's stream-app, and what its turns measured. */
    private static final class Side implements AutoCloseable {
        final double[] rates = new double[TURNS];
        final double[] kilobytes = new double[TURNS];
        private final Broker broker;
        private final KafkaSettings kafka;
        private final Server server;
        private final Feeder feeder;
        private final List<float[]> frames;

        Side(Bench build, Broker broker, String prefix, List<float[]> frames) throws IOException, InterruptedException {
            this.broker = broker;
            this.frames = frames;
            kafka = broker.kafka(prefix);
            build.tfm(
                    "define",
                    build.data().resolve("pems08/stream.yaml"),
                    "--bootstrap",
                    kafka.bootstrap(),
                    "--prefix",
                    prefix);
            build.tfm(
                    "publish",
                    "pems08",
                    build.fittedForecaster(),
                    "--bootstrap",
                    kafka.bootstrap(),
                    "--prefix",
                    prefix);
            server = broker.serve(build, prefix);
            feeder = new Feeder(kafka);
            send(0, HISTORY, true);
        }

        void take(int turn) throws InterruptedException, IOException {
            long stored = broker.storedBytes(kafka.prefix());
            long began = System.nanoTime();
            send(HISTORY + turn * BURST, BURST, false);
            rates[turn] = 1e9 * BURST / (System.nanoTime() - began);
            kilobytes[turn] = (broker.storedBytes(kafka.prefix()) - stored) / 1e3 / BURST;
            try (Cluster cluster = Cluster.connect(kafka)) {
                if (cluster.ends(Topic.REJECTED).stream().anyMatch(end -> end > 0)) {
                    throw new IllegalStateException("frames were rejected");
                }
            }
        }

        private void send(int first, int count, boolean backfill) throws InterruptedException {
            IntStream.range(first, first + count)
                    .forEach(row -> feeder.send("pems08", 0, row, frames.get(row), backfill));
            feeder.drain();
        }

        @Override
        public void close() throws InterruptedException {
            feeder.close();
            server.close();
        }
    }

    public static List<Figure> measure(Bench bench, Bench release) throws IOException, InterruptedException {
        List<float[]> frames = Bench.frames(
                Model.decode(Files.readAllBytes(bench.fittedForecaster())),
                bench.data().resolve("pems08/frames.npy"));
        try (Broker broker = new Broker(bench);
                Side ours = new Side(bench, broker, "ours.", frames);
                Side theirs = new Side(release, broker, "theirs.", frames)) {
            for (int turn = 0; turn < TURNS; turn++) {
                ours.take(turn);
                theirs.take(turn);
            }
            return List.of(
                    new Figure(
                            "Live pems08 forecasts",
                            "a second",
                            warm(ours.rates),
                            "the release",
                            warm(theirs.rates),
                            3),
                    new Figure("Stored for each", "kB", written(ours), "the release", written(theirs), 0.4));
        }
    }

    private static double warm(double[] rates) {
        return Figure.percentile(Arrays.copyOfRange(rates, WARM_UPS, TURNS), 0.5);
    }

    /** The most of any turn, since compaction can run during one. */
    private static double written(Side side) {
        return Arrays.stream(side.kilobytes).max().orElseThrow();
    }
}
