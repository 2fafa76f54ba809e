package tfm.benchmarks.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Server;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;

/** One stream with a fitted model, under a prefix of its own, and the stream-apps of some build that serve it. */
final class ServedStream implements AutoCloseable {
    private final Bench build;
    private final Broker broker;
    private final KafkaSettings kafka;
    private final String name;
    private final IntFunction<float[]> frames;
    private final Feeder feeder;
    private final List<Server> servers = new ArrayList<>();
    private int sent;

    ServedStream(Bench build, Broker broker, String prefix, String name, IntFunction<float[]> frames) {
        this.build = build;
        this.broker = broker;
        this.name = name;
        this.frames = frames;
        kafka = broker.kafka(prefix);
        feeder = new Feeder(kafka);
    }

    void define(Path definition) throws IOException, InterruptedException {
        build.tfm("define", definition, "--bootstrap", kafka.bootstrap(), "--prefix", kafka.prefix());
    }

    void publish(Path model) throws IOException, InterruptedException {
        build.tfm("publish", name, model, "--bootstrap", kafka.bootstrap(), "--prefix", kafka.prefix());
    }

    /** Starts a stream-app, through a command such as {@code taskset} if one is given. */
    void serve(String... wrapper) throws IOException, InterruptedException {
        servers.add(broker.serve(build, kafka.prefix(), wrapper));
    }

    /** Sends the next frames of each series, and returns the seconds for each until all are served. */
    double send(int count, boolean backfill, int... series) throws InterruptedException {
        long began = System.nanoTime();
        for (int end = sent + count; sent < end; sent++) {
            for (int one : series) {
                feeder.send(name, one, sent, frames.apply(sent), backfill);
            }
        }
        feeder.drain();
        double seconds = (System.nanoTime() - began) / 1e9 / count / series.length;
        try (Cluster cluster = Cluster.connect(kafka)) {
            if (cluster.ends(Topic.REJECTED).stream().anyMatch(end -> end > 0)) {
                throw new IllegalStateException("frames were rejected");
            }
        }
        return seconds;
    }

    long storedBytes() {
        return broker.storedBytes(kafka.prefix());
    }

    /** A model that does not fit the heap is not served, and the baseline would be timed in its place. */
    void checkThatTheModelServes() {
        if (broker.tfm(kafka.prefix(), "tail", "forecasts", "--from-beginning", "--count", 1)
                .contains("\"baseline\"")) {
            throw new IllegalStateException("the baseline is serving under " + kafka.prefix());
        }
    }

    @Override
    public void close() throws InterruptedException {
        feeder.close();
        for (Server server : servers) {
            server.close();
        }
    }
}
