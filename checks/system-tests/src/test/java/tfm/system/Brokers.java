package tfm.system;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A cluster of Apache's brokers, each a process of its own on loopback. */
final class Brokers implements AutoCloseable {
    /** A file in the folder, with more options for the JVMs. */
    static final String OPTIONS = "java.options";

    final List<Integer> ports = new ArrayList<>();
    private final Path folder;
    private final List<TfmProcess> nodes = new ArrayList<>();

    /** With the same settings for all. */
    Brokers(Path folder, int count, String settings) throws Exception {
        this(folder, count, node -> settings);
    }

    /** A node's settings lie over the usual ones. In them, {@code PORT} stands for its port, and {@code QUORUM} for its controller's. */
    Brokers(Path folder, int count, IntFunction<String> settings) throws Exception {
        this.folder = folder;
        for (int node = 0; node < count; node++) {
            ports.add(TfmProcess.freePort());
        }
        String cluster = Uuid.randomUuid().toString();
        String voters = IntStream.range(0, count)
                .mapToObj(node -> node + "@127.0.0.1:" + (ports.get(node) + 1))
                .collect(Collectors.joining(","));
        for (int node = 0; node < count; node++) {
            String data = folder.resolve("broker-" + node).toString();
            Files.writeString(Path.of(data + ".properties"), """
          node.id=%d
          process.roles=broker,controller
          log.dirs=%s
          listeners=CLIENTS://127.0.0.1:PORT,CONTROLLER://127.0.0.1:%d
          listener.security.protocol.map=CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT
          inter.broker.listener.name=CLIENTS
          controller.listener.names=CONTROLLER
          controller.quorum.voters=%s
          offsets.topic.replication.factor=%5$d
          transaction.state.log.replication.factor=%5$d
          transaction.state.log.min.isr=%6$d
          offsets.topic.num.partitions=2
          transaction.state.log.num.partitions=2
          group.initial.rebalance.delay.ms=0
          log.cleaner.dedupe.buffer.size=16777216
          auto.create.topics.enable=false
          """.formatted(
                            node, data, ports.get(node) + 1, voters, count, Math.min(2, count))
                    .concat(settings.apply(node))
                    .replace("QUORUM", Integer.toString(ports.get(node) + 1))
                    .replace("PORT", ports.get(node).toString()));
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                    .setNodeId(node)
                    .setClusterId(cluster)
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setControllerListenerName("CONTROLLER")
                    .addDirectory(data)
                    .setMetadataLogDirectory(data)
                    .run();
            nodes.add(launch(node));
        }
        nodes.forEach(node -> node.awaitText("Kafka Server started"));
    }

    String bootstrap() {
        return ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
    }

    /** SIGKILL, and a start on the same disk. */
    void crashAndRestart(int node) throws IOException {
        nodes.get(node).crash();
        nodes.set(node, launch(node).awaitText("Kafka Server started"));
    }

    @Override
    public void close() {
        nodes.forEach(TfmProcess::crash);
    }
    /** One of Kafka's own programs. */
    static TfmProcess java(Path folder, Object... program) throws IOException {
        return new TfmProcess(
                folder,
                Map.of(),
                Stream.concat(
                                Stream.of(
                                        TfmProcess.JAVA,
                                        "-Xmx384m",
                                        "-XX:+UseSerialGC",
                                        TfmProcess.QUICK_START,
                                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                                        "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                                        "@"
                                                + Files.write(
                                                        folder.resolve(OPTIONS),
                                                        new byte[0],
                                                        StandardOpenOption.CREATE,
                                                        StandardOpenOption.APPEND),
                                        "-cp",
                                        TfmProcess.ROOT + "/cli/target/lib/*:"
                                                + Path.of("target/test-classes").toAbsolutePath()),
                                Arrays.stream(program))
                        .toArray());
    }

    private TfmProcess launch(int node) throws IOException {
        return java(folder, "kafka.Kafka", "broker-" + node + ".properties");
    }
}
