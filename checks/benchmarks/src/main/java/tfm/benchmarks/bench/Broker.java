package tfm.benchmarks.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.utils.Utils;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.cli.Tfm;

/** {@code tfm broker} on a free port, with data that is deleted afterwards. */
public final class Broker implements AutoCloseable {
    private final Bench bench;
    private final Path folder;
    private final int port = Server.freePort();
    private final Server server;

    public Broker(Bench bench) throws IOException, InterruptedException {
        this.bench = bench;
        folder = Files.createTempDirectory(bench.work(""), "broker");
        server = new Server(
                bench.launcher("broker", "--data-dir", folder, "--kafka-port", port),
                bench.work("broker.log"),
                "listening");
    }

    public String bootstrap() {
        return "127.0.0.1:" + port;
    }

    public KafkaSettings kafka(String prefix) {
        return new KafkaSettings(bootstrap(), prefix, Map.of());
    }

    /** For a stream-app's state. */
    public Path newFolder() throws IOException {
        return Files.createTempDirectory(folder, "state");
    }

    /** A command in this JVM, so that its start is not measured. Returns what it printed. */
    public String tfm(String prefix, Object... arguments) {
        StringWriter text = new StringWriter();
        String[] line = Stream.concat(
                        Arrays.stream(arguments), Stream.of("--bootstrap", bootstrap(), "--prefix", prefix))
                .map(Object::toString)
                .toArray(String[]::new);
        if (Tfm.run(new PrintWriter(text), new PrintWriter(text), line) != 0) {
            throw new IllegalStateException(text.toString());
        }
        return text.toString();
    }

    public Server serve(String prefix) throws IOException, InterruptedException {
        return serve(bench, prefix);
    }

    /** With the stream-app of some checkout, perhaps started through another command. */
    public Server serve(Bench build, String prefix, String... wrapper) throws IOException, InterruptedException {
        ProcessBuilder command = service(build, "serve", prefix, "--state-dir", newFolder());
        command.command(
                Stream.concat(Stream.of(wrapper), command.command().stream()).toList());
        return new Server(command, build.work("serve" + String.join("", wrapper) + ".log"), "Reading");
    }

    /** For the topics that exist now, so that their sizes tell what was written. */
    public void putOffCompaction() {
        try (Admin admin = Admin.create(kafka("").common())) {
            List<AlterConfigOp> later = List.of(new AlterConfigOp(
                    new ConfigEntry(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, Long.toString(Long.MAX_VALUE)),
                    AlterConfigOp.OpType.SET));
            Cluster.await(admin.incrementalAlterConfigs(Cluster.await(
                                    admin.listTopics().names())
                            .stream()
                            .collect(Collectors.toMap(
                                    topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic), topic -> later)))
                    .all());
        }
    }

    /** Of all topics with the prefix. */
    public long storedBytes(String prefix) {
        try (Admin admin = Admin.create(kafka(prefix).common())) {
            return Cluster.await(admin.describeLogDirs(
                                    Cluster.await(admin.describeCluster().nodes()).stream()
                                            .map(Node::id)
                                            .toList())
                            .allDescriptions())
                    .values()
                    .stream()
                    .flatMap(folders -> folders.values().stream())
                    .flatMap(logs -> logs.replicaInfos().entrySet().stream())
                    .filter(log -> log.getKey().topic().startsWith(prefix))
                    .mapToLong(log -> log.getValue().size())
                    .sum();
        }
    }

    public Server trainer(String prefix) throws IOException, InterruptedException {
        return new Server(
                service(bench, "trainer", prefix, "--device", "cpu"), bench.work("trainer.log"), "Training on");
    }

    @Override
    public void close() throws InterruptedException, IOException {
        server.close();
        Utils.delete(folder.toFile());
    }

    private ProcessBuilder service(Bench build, String command, String prefix, String option, Object value)
            throws IOException {
        return build.launcher(
                command,
                "--bootstrap",
                bootstrap(),
                "--prefix",
                prefix,
                "--http-port",
                Server.freePort(),
                option,
                value);
    }
}
