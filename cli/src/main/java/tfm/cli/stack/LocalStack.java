package tfm.cli.stack;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.catalog.client.KafkaSettings;
import tfm.cli.kafka.KafkaOptions;
import tfm.cli.kafka.RegistryOption;
import tfm.cli.terminal.DeviceOption;
import tfm.cli.terminal.Terminal;

/** The options of {@code up} and {@code demo}, and the start of the three processes that they describe. */
final class LocalStack {
    private static final int HTTP_TIMEOUT_MILLIS = 5000;

    @Mixin
    private BrokerOptions broker;

    @Option(
            names = "--http-port",
            paramLabel = "P",
            defaultValue = "8080",
            description = "The stream-app's port; the trainer takes the next. Default: 8080.")
    private int httpPort;

    @Mixin
    private OutputOption output;

    @Mixin
    private DeviceOption device;

    @Mixin
    private RegistryOption registry;

    @Option(
            names = "--prefix",
            paramLabel = "P",
            defaultValue = "${env:TFM_PREFIX:-" + KafkaSettings.DEFAULT_PREFIX + "}",
            description =
                    "In front of all topics and groups (TFM_PREFIX). Default: '" + KafkaSettings.DEFAULT_PREFIX + "'.")
    private String prefix;

    KafkaSettings kafka() {
        return new KafkaSettings(broker.bootstrap(), prefix, Map.of(), registry.url());
    }

    Path dataDir() {
        return broker.dataDir();
    }

    /** Returns once both services are ready. */
    void start(ChildProcesses children, Terminal terminal) throws IOException, InterruptedException {
        // The broker claims these for itself. Asking first turns a conflict into one line.
        broker.claim().close();
        Ports.checkFree(httpPort, "--http-port");
        Ports.checkFree(httpPort + 1, "--http-port");
        KafkaSettings kafka = kafka();
        Map<String, String> serving = output.environment(kafka, dataDir().resolve("state"), httpPort);
        terminal.say("Starting Kafka, the stream-app and the trainer, with their data in " + dataDir());
        List<String> arguments =
                List.of("broker", "--data-dir", dataDir().toString(), "--kafka-port", Integer.toString(broker.port()));
        children.await(children.start(Program.BROKER, arguments, Map.of()).firstOutput()::isDone);
        children.start(Program.STREAM_APP, List.of(), KafkaOptions.environment(kafka, null, serving));
        children.start(
                Program.TRAINER, List.of(), KafkaOptions.environment(kafka, null, device.environment(httpPort + 1)));
        children.await(() -> isReady(httpPort) && isReady(httpPort + 1));
        children.supervise();
        terminal.result(
                new Addresses(kafka.bootstrap(), url(httpPort), url(httpPort + 1)),
                "Ready. Open " + url(httpPort) + " in a browser. Kafka is at " + kafka.bootstrap()
                        + ". Ctrl-C stops everything.");
    }

    private static String url(int port) {
        return "http://" + Ports.LOOPBACK + ":" + port;
    }

    private static boolean isReady(int port) {
        try {
            HttpURLConnection health = (HttpURLConnection)
                    URI.create(url(port) + "/q/health/ready").toURL().openConnection(java.net.Proxy.NO_PROXY);
            health.setConnectTimeout(HTTP_TIMEOUT_MILLIS);
            health.setReadTimeout(HTTP_TIMEOUT_MILLIS);
            int status = health.getResponseCode();
            health.disconnect();
            return status == HttpURLConnection.HTTP_OK;
        } catch (IOException e) {
            return false;
        }
    }

    record Addresses(String bootstrap, String streamApp, String trainer) {}
}
