package tfm.cli.stack;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.cli.demo.DemoFeed;
import tfm.cli.kafka.Connection;
import tfm.cli.terminal.Terminal;

@Command(name = "demo", description = "Run the stack, with a simulated road network feeding it.", footer = "  tfm demo")
public final class DemoCommand implements Callable<Integer> {
    @Mixin
    private LocalStack stack;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (ChildProcesses children = new ChildProcesses(terminal)) {
            stack.start(children, terminal);
            try (Connection connection = Connection.creating(stack.kafka(), terminal)) {
                new DemoFeed(connection, terminal).play(stack.dataDir(), () -> {
                    children.checkAlive();
                    return !children.isStopping();
                });
            }
        }
        return 0;
    }
}
