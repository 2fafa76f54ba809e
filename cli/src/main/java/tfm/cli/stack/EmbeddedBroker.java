package tfm.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;

/** Apache Kafka itself, as one KRaft node with both roles, listening on loopback. */
final class EmbeddedBroker {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private EmbeddedBroker() {}

    /** Formats the folder if it is new. Returns what stops the broker. */
    static Runnable start(Path folder, int port) throws Exception {
        if (!Files.exists(folder.resolve("meta.properties"))) {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setControllerListenerName(CONTROLLER)
                    .addDirectory(folder.toString())
                    .setMetadataLogDirectory(folder.toString())
                    .run();
        }
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(config(folder, port), false), Time.SYSTEM);
        server.startup();
        return () -> {
            server.shutdown();
            server.awaitShutdown();
        };
    }

    static Properties config(Path folder, int port) throws IOException {
        String controller = Ports.LOOPBACK + ":" + Ports.anyFree();
        Properties config = new Properties();
        config.setProperty("node.id", Integer.toString(NODE));
        config.setProperty("process.roles", "broker,controller");
        config.setProperty("log.dirs", folder.toString());
        config.setProperty(
                "listeners", "PLAINTEXT://" + Ports.LOOPBACK + ":" + port + "," + CONTROLLER + "://" + controller);
        config.setProperty("controller.listener.names", CONTROLLER);
        config.setProperty("controller.quorum.voters", NODE + "@" + controller);
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            config.setProperty(internal + ".replication.factor", "1");
            config.setProperty(internal + ".num.partitions", "2");
        }
        // Kafka would forget how far a service had read after it was away for a week.
        config.setProperty("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
        config.setProperty("transaction.state.log.min.isr", "1");
        config.setProperty("share.coordinator.state.topic.min.isr", "1");
        config.setProperty("num.partitions", Integer.toString(TopicSettings.DEFAULT_PARTITIONS));
        config.setProperty("group.initial.rebalance.delay.ms", "0");
        config.setProperty("message.max.bytes", Integer.toString(Topic.MAX_RECORD_BYTES));
        // The default of 128 MB would be most of this broker's heap.
        config.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        return config;
    }
}
