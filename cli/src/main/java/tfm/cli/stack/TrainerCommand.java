package tfm.cli.stack;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.kafka.KafkaOptions;
import tfm.cli.terminal.DeviceOption;
import tfm.cli.terminal.Terminal;

@Command(
        name = "trainer",
        description = "Run one trainer, until SIGINT or SIGTERM.",
        footer = "  tfm trainer --bootstrap 127.0.0.1:9092 --device cpu")
public final class TrainerCommand implements Callable<Integer> {
    @Option(
            names = "--http-port",
            paramLabel = "P",
            defaultValue = "${env:TFM_HTTP_PORT:-8081}",
            description = "For health and metrics (TFM_HTTP_PORT). Default: 8081.")
    private int httpPort;

    @Mixin
    private DeviceOption device;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException, InterruptedException {
        return ChildProcesses.runService(
                Program.TRAINER, httpPort, kafka.environment(device.environment(httpPort)), terminal);
    }
}
