package tfm.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import tfm.catalog.Lifeline;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.Terminal;

/** The child processes of a command. They end with it, last started first, however it ends. */
final class Children implements AutoCloseable {
    private static final Duration CLOSING_TIME = Duration.ofSeconds(20);

    private final Terminal terminal;
    private final Deque<Child> running = new ArrayDeque<>();
    private final Shutdown shutdown = Shutdown.onSignal(this::stop);
    private boolean stopping;

    /** A process, and whether it has printed to standard output, which the broker does once it listens. */
    record Child(Program program, Process process, CompletableFuture<Boolean> spoke, Thread relay) {}

    Children(Terminal terminal) {
        this.terminal = terminal;
    }

    synchronized Child start(Program program, List<String> arguments, Map<String, String> variables)
            throws IOException {
        if (stopping) {
            throw new CommandFailure("stopped while starting");
        }
        ProcessBuilder builder =
                new ProcessBuilder(program.command(arguments)).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(variables);
        builder.environment().put(Lifeline.VARIABLE, "true");
        // glibc otherwise keeps freed memory in eight arenas for each core.
        builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
        if (terminal.verbose()) {
            builder.environment().putIfAbsent("TFM_LOG_LEVEL", "INFO");
        }
        Process process = builder.start();
        CompletableFuture<Boolean> spoke = new CompletableFuture<>();
        Thread relay = new Thread(
                () -> process.inputReader(UTF_8).lines().forEach(line -> {
                    terminal.say(line);
                    spoke.complete(true);
                }),
                program.label());
        relay.setDaemon(true);
        relay.start();
        running.push(new Child(program, process, spoke, relay));
        return running.element();
    }

    /** Waits until the condition holds, and fails if a child ends first. */
    void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            checkAlive();
            Thread.sleep(100);
        }
    }

    synchronized void checkAlive() {
        for (Child child : running) {
            if (!child.process.isAlive()) {
                throw new CommandFailure(
                        "the " + child.program.label() + " ended with exit code " + child.process.exitValue());
            }
        }
    }

    /** Runs one service alone until it ends, and returns its exit code. */
    static int runService(Program program, int httpPort, Map<String, String> variables, Terminal terminal)
            throws IOException, InterruptedException {
        Ports.checkFree(httpPort, "--http-port");
        try (Children children = new Children(terminal)) {
            Child child = children.start(program, List.of(), variables);
            int code = child.process.waitFor();
            child.relay.join();
            return code;
        }
    }

    /** Whether a signal or a failure is ending the command. */
    synchronized boolean isStopping() {
        return stopping;
    }

    @Override
    public void close() throws InterruptedException {
        shutdown.cancel();
        stop();
    }

    private void stop() {
        List<Child> children;
        synchronized (this) {
            stopping = true;
            children = List.copyOf(running);
        }
        for (Child child : children) {
            // Process.destroy would also close the child's input, and so cut its lifeline.
            child.process.toHandle().destroy();
            child.process
                    .onExit()
                    .completeOnTimeout(child.process, CLOSING_TIME.toSeconds(), TimeUnit.SECONDS)
                    .join();
            child.process.destroyForcibly().onExit().join();
        }
    }
}
