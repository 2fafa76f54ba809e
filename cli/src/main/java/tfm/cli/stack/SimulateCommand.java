package tfm.cli.stack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.demo.DemoFeed;
import tfm.cli.kafka.Connection;
import tfm.cli.kafka.KafkaOptions;
import tfm.cli.terminal.Terminal;

@Command(
        name = "simulate",
        description = "Feed the demo's simulated roads to services that run already, until SIGINT or SIGTERM.",
        footer = "  tfm simulate --bootstrap 127.0.0.1:9092")
public final class SimulateCommand implements Callable<Integer> {
    @Option(
            names = "--data-dir",
            paramLabel = "D",
            defaultValue = "${env:TFM_DATA_DIR:-tfm-data}",
            description = "The definitions are written to its folder 'demo' (TFM_DATA_DIR). Default: tfm-data.")
    private Path dataDir;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException, InterruptedException {
        // The next run finds in Kafka where this one ended, so there is nothing to save.
        Shutdown shutdown = Shutdown.onSignal(() -> {});
        try (Connection connection = Connection.creating(kafka.settings(), terminal)) {
            new DemoFeed(connection, terminal).play(dataDir, () -> true);
        } finally {
            shutdown.cancel();
        }
        return 0;
    }
}
