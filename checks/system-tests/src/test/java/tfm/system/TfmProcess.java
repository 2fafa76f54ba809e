package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A run of the launcher, as a user would start it, with its output in files. */
final class TfmProcess implements AutoCloseable {
    static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
    static final Path LAUNCHER = ROOT.resolve("tfm");
    static final Duration PATIENCE = Duration.ofMinutes(5);

    static final String JAVA = System.getProperty("java.home") + "/bin/java";

    /** Without the second compiler a JVM starts in half the time, but the vector kernels crawl. */
    static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    /** Keeps the second compiler to our numerical code, which saves a third of a short run. Runs that give figures go without. */
    private static final String LEAN = System.getProperty("tfm.full") == null ? lean() : "";

    /** Classes run side by side, and a port stays free for seconds after it is chosen, so none is given out twice. */
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(20_000, 30_000));

    private static final ObjectMapper JSON = new ObjectMapper();

    static {
        // Most conditions run a command against the broker, and ten of those a second take the cores from what they
        // wait for.
        Awaitility.setDefaultPollInterval(Duration.ofMillis(400));
        Awaitility.setDefaultPollDelay(Duration.ZERO);
    }

    private final Process process;
    private final Path out;
    private final Path err;

    TfmProcess(Path folder, Map<String, String> variables, Object... command) throws IOException {
        out = Files.createTempFile(folder, "run", ".out");
        err = Files.createTempFile(folder, "run", ".err");
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("TFM_"));
        builder.environment()
                .putAll(Map.of(
                        "TFM_BUILD",
                        "never",
                        "TFM_OPTS",
                        LEAN,
                        "TFM_STREAM_APP_OPTS",
                        LEAN,
                        "TFM_TRAINER_OPTS",
                        LEAN,
                        "TFM_BROKER_OPTS",
                        QUICK_START,
                        "TFM_KERNELS",
                        "vector",
                        "JAVA_HOME",
                        System.getProperty("java.home")));
        builder.environment().putAll(variables);
        process = builder.start();
    }

    /** A loopback port that is free, with a free one after it. */
    static int freePort() throws IOException {
        while (true) {
            int port = NEXT_PORT.getAndAdd(2);
            try (ServerSocket first = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                    ServerSocket second = new ServerSocket(port + 1, 1, InetAddress.getLoopbackAddress())) {
                return first.getLocalPort();
            } catch (BindException e) {
                continue;
            }
        }
    }

    String out() throws IOException {
        return Files.readString(out);
    }

    String err() throws IOException {
        return Files.readString(err);
    }

    int exitCode() throws InterruptedException, IOException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("still running after: %s", err())
                .isTrue();
        return process.exitValue();
    }

    /** The JSON values that a successful run printed. */
    List<JsonNode> json() throws InterruptedException, IOException {
        assertThat(exitCode()).as(err()).isZero();
        return JSON.readValues(JSON.createParser(out()), JsonNode.class).readAll();
    }

    /** Waits for text on either output. */
    TfmProcess awaitText(String text) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(100))
                .failFast(() -> assertThat(process.isAlive()).as(err()).isTrue())
                .untilAsserted(() -> assertThat(out() + err()).contains(text));
        return this;
    }

    List<ProcessHandle> children() {
        return process.descendants().toList();
    }

    /** Sends a signal to the command and its children at once, as a terminal does with Ctrl-C. */
    void interrupt() throws IOException, InterruptedException {
        signal("INT");
    }

    /** To the command and its children. */
    void signal(String name) throws IOException, InterruptedException {
        String ids = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .map(one -> Long.toString(one.pid()))
                .collect(Collectors.joining(" "));
        assertThat(new ProcessBuilder("/bin/sh", "-c", "kill -" + name + " " + ids)
                        .start()
                        .waitFor())
                .isZero();
    }

    /** SIGKILL for the service itself, and then for the command that started it. */
    void crash() {
        List<ProcessHandle> all = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> all.stream().allMatch(one -> one.info().command().isEmpty()));
    }

    boolean isAlive() {
        return process.isAlive();
    }

    void kill() {
        process.destroyForcibly();
    }

    @Override
    public void close() throws InterruptedException {
        process.destroy();
        if (!process.waitFor(1, TimeUnit.MINUTES)) {
            kill();
        }
    }

    /** From a copy of the file, since options are split at spaces and the checkout's path may have some. */
    private static String lean() {
        try {
            Path copy = Files.write(
                    Files.createTempFile("compiler", ".json"),
                    Files.readAllBytes(ROOT.resolve("checks/compiler.json")));
            copy.toFile().deleteOnExit();
            return "-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput -XX:CompilerDirectivesFile=" + copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
