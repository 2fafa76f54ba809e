package tfm.benchmarks.load;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KafkaStreams;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;
import tfm.catalog.Catalog;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.catalog.covariates.CovariateLog;
import tfm.core.definition.StreamDefinition;
import tfm.streamapp.runtime.FreshCatalog;
import tfm.streamapp.runtime.GatedConsumer;
import tfm.streamapp.stage.Encodings;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.topology.TfmTopology;
import tfm.wire.output.OutputFormat;

/** The first stage alone, on a backlog of pems08 frames. The two topologies take turns, and the first turn warms up. */
public final class Throughput {
    private static final int FRAMES = 400_000;
    private static final int SERIES = 24;
    private static final int TURNS = 6;

    private Throughput() {}

    public static List<Figure> measure(Bench bench) throws IOException, InterruptedException {
        List<float[]> frames = bench.pems08();
        double[] ours = new double[TURNS];
        double[] theirs = new double[TURNS];
        try (Broker broker = new Broker(bench)) {
            KafkaSettings kafka = broker.kafka("load.");
            broker.tfm(kafka.prefix(), "define", bench.data().resolve("pems08/stream.yaml"));
            try (Feeder feeder = new Feeder(kafka)) {
                IntStream.range(0, FRAMES)
                        .forEach(i ->
                                feeder.send("pems08", i % SERIES, i / SERIES, frames.get(i % frames.size()), true));
            }
            try (Cluster cluster = Cluster.connect(kafka);
                    Catalog catalog = new Catalog(cluster)) {
                for (int turn = 0; turn < TURNS; turn++) {
                    ours[turn] = rate(
                            cluster, "ours" + turn, projection(cluster, catalog, "ours" + turn, broker.newFolder()));
                    theirs[turn] = rate(
                            cluster,
                            "theirs" + turn,
                            PassThrough.start(
                                    kafka,
                                    "theirs" + turn,
                                    broker.newFolder(),
                                    Map.of(Topic.SPECTRA, PassThrough.size(cluster, Topic.SPECTRA))));
                }
                if (cluster.lag(new TopicGroup(kafka.name(Topic.REJECTED), "nobody")) > 0) {
                    throw new IllegalStateException("frames were rejected");
                }
            }
        }
        return List.of(new Figure(
                "Frames to spectra", "records/s", Figure.warm(ours, 1), "pass-through", Figure.warm(theirs, 1), 0.6));
    }

    private static KafkaStreams projection(Cluster cluster, Catalog catalog, String group, Path state) {
        KafkaSettings kafka = cluster.settings();
        FreshCatalog fresh =
                new FreshCatalog(catalog, new CovariateLog(cluster, catalog, null, StreamDefinition.MAX_VALUES));
        TfmTopology topologies = new TfmTopology(
                kafka,
                fresh,
                Encodings.of(OutputFormat.AVRO, kafka, null),
                new Limits(
                        StreamDefinition.MAX_VALUES,
                        SERIES,
                        1,
                        Map.of(),
                        Topic.MAX_RECORD_BYTES,
                        ChronoUnit.FOREVER.getDuration()),
                new SimpleMeterRegistry());
        KafkaStreams streams = new KafkaStreams(
                topologies.buildProjection(),
                PassThrough.config(kafka, group, state),
                GatedConsumer.among(kafka, schema -> true, fresh::markStale));
        streams.start();
        return streams;
    }

    /** Committed records a second, from the first commit on. */
    private static double rate(Cluster cluster, String group, KafkaStreams running) throws InterruptedException {
        try (running) {
            TopicGroup topicGroup = new TopicGroup(cluster.settings().name(Topic.FRAMES), group);
            long left = awaitLag(cluster, topicGroup, FRAMES - 1, running);
            long began = System.nanoTime();
            awaitLag(cluster, topicGroup, 0, running);
            return 1e9 * left / (System.nanoTime() - began);
        }
    }

    private static long awaitLag(Cluster cluster, TopicGroup topicGroup, long most, KafkaStreams running)
            throws InterruptedException {
        while (running.state().isRunningOrRebalancing()) {
            long lag = cluster.lag(topicGroup);
            if (lag <= most) {
                return lag;
            }
            Thread.sleep(100);
        }
        throw new IllegalStateException("the topology has stopped");
    }
}
