package tfm.cli.stack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.kafka.KafkaOptions;
import tfm.cli.terminal.Terminal;

@Command(
        name = "serve",
        description = "Run one stream-app, until SIGINT or SIGTERM.",
        footer = "  tfm serve --bootstrap 127.0.0.1:9092 --output-format json")
public final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--state-dir",
            paramLabel = "D",
            defaultValue = "${env:TFM_STATE_DIR:-tfm-data/state}",
            description =
                    "The local copy of the history, one for each instance (TFM_STATE_DIR). Default: tfm-data/state.")
    private Path stateDir;

    @Option(
            names = "--http-port",
            paramLabel = "P",
            defaultValue = "${env:TFM_HTTP_PORT:-8080}",
            description = "For the dashboard, the API and health (TFM_HTTP_PORT). Default: 8080.")
    private int httpPort;

    @Mixin
    private OutputOption output;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException, InterruptedException {
        return ChildProcesses.runService(
                Program.STREAM_APP,
                httpPort,
                kafka.environment(output.environment(kafka.settings(), stateDir, httpPort)),
                terminal);
    }
}
