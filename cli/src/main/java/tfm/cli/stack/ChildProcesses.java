package tfm.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import tfm.catalog.client.ParentWatchdog;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.Terminal;

/** The child processes of a command. They end with it, the broker last, however it ends. */
final class ChildProcesses implements AutoCloseable {
    private static final Duration CLOSING_TIME = Duration.ofSeconds(20);

    private static final Duration CRASH_LOOP = Duration.ofMinutes(5);
    private static final int MOST_RESTARTS = 5;

    private final Terminal terminal;
    private final Deque<Child> running = new ArrayDeque<>();
    private final Shutdown shutdown = Shutdown.onSignal(this::stop);
    private final List<Instant> restarts = new ArrayList<>();
    private boolean stopping;
    private boolean supervising;

    /** A process, and whether it has printed to standard output, which the broker does once it listens. */
    record Child(
            Program program,
            Process process,
            CompletableFuture<Boolean> firstOutput,
            Thread relay,
            Callable<Child> again) {}

    ChildProcesses(Terminal terminal) {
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
        builder.environment().put(ParentWatchdog.VARIABLE, "true");
        // glibc otherwise keeps freed memory in eight arenas for each core.
        builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
        if (terminal.verbose()) {
            builder.environment().putIfAbsent("TFM_LOG_LEVEL", "INFO");
        }
        Process process = builder.start();
        CompletableFuture<Boolean> firstOutput = new CompletableFuture<>();
        Thread relay = new Thread(
                () -> process.inputReader(UTF_8).lines().forEach(line -> {
                    terminal.say(line);
                    firstOutput.complete(true);
                }),
                program.label());
        relay.setDaemon(true);
        relay.start();
        running.push(new Child(program, process, firstOutput, relay, () -> start(program, arguments, variables)));
        return running.element();
    }

    /** Waits until the condition holds, and fails if a child ends first. */
    void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            checkAlive();
            Thread.sleep(100);
        }
    }

    /** From now on a child that dies is started again, unless they keep dying. */
    synchronized void supervise() {
        supervising = true;
    }

    synchronized void checkAlive() {
        for (Child child : List.copyOf(running)) {
            if (!child.process.isAlive()) {
                String ending = "the " + child.program.label() + " ended with exit code " + child.process.exitValue();
                restarts.removeIf(time -> time.plus(CRASH_LOOP).isBefore(Instant.now()));
                if (!supervising || stopping || restarts.size() == MOST_RESTARTS) {
                    throw new CommandFailure(ending);
                }
                terminal.note(ending + "; starting it again");
                restarts.add(Instant.now());
                running.remove(child);
                restart(child);
            }
        }
    }

    private static void restart(Child child) {
        try {
            child.again.call();
        } catch (Exception e) {
            throw new CommandFailure("the " + child.program.label() + " cannot be started: " + e.getMessage(), e);
        }
    }

    /** Runs one service alone until it ends, and returns its exit code. */
    static int runService(Program program, int httpPort, Map<String, String> variables, Terminal terminal)
            throws IOException, InterruptedException {
        Ports.checkFree(httpPort, "--http-port");
        try (ChildProcesses children = new ChildProcesses(terminal)) {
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
            children = running.stream()
                    .sorted(Comparator.comparing(Child::program).reversed())
                    .toList();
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
