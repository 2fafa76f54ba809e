package tfm.cli.stack;

import java.nio.channels.FileChannel;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.catalog.client.ParentWatchdog;
import tfm.cli.terminal.Terminal;

@Command(
        name = "broker",
        description = "Run a single-node Kafka broker, until SIGINT or SIGTERM.",
        footer = "  tfm broker --data-dir tfm-data --kafka-port 9092")
public final class BrokerCommand implements Callable<Integer> {
    @Mixin
    private BrokerOptions broker;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws Exception {
        ParentWatchdog.holdIfSupervised();
        try (FileChannel lock = broker.claim()) {
            if (!terminal.verbose()) {
                System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "warn");
                System.setProperty("org.slf4j.simpleLogger.showDateTime", "true");
                System.setProperty("org.slf4j.simpleLogger.dateTimeFormat", "yyyy-MM-dd HH:mm:ss");
                System.setProperty(
                        "org.slf4j.simpleLogger.logFile",
                        broker.dataDir().resolve("broker.log").toString());
            }
            Shutdown.onSignal(EmbeddedBroker.start(broker.dataDir().resolve("kafka"), broker.port()));
            terminal.result(new Result(broker.bootstrap()), "Kafka is listening on " + broker.bootstrap());
            Thread.currentThread().join();
        }
        return 0;
    }

    record Result(String bootstrap) {}
}
