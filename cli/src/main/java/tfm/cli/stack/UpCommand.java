package tfm.cli.stack;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.cli.terminal.Terminal;

@Command(
        name = "up",
        description = "Run a broker, the stream-app and the trainer, until SIGINT or SIGTERM.",
        footer = "  tfm up --data-dir tfm-data --output-format json")
public final class UpCommand implements Callable<Integer> {
    @Mixin
    private LocalStack stack;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (ChildProcesses children = new ChildProcesses(terminal)) {
            stack.start(children, terminal);
            children.await(children::isStopping);
        }
        return 0;
    }
}
