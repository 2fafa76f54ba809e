package tfm.benchmarks.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A command that serves until it is closed. */
public final class Server implements AutoCloseable {
    private final Process process;

    /** Returns once it has printed the text. */
    public Server(ProcessBuilder command, Path log, String ready) throws IOException, InterruptedException {
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        while (!Files.readString(log).contains(ready)) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
                throw new IOException(command.command() + " ended: " + Files.readString(log));
            }
        }
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Of the service that the command started: its heap after a full collection, and its highest resident size. */
    public String megabytes(Bench bench) throws IOException, InterruptedException {
        String id = Long.toString(process.children().findFirst().orElseThrow().pid());
        String jcmd = System.getProperty("java.home") + "/bin/jcmd";
        String[] total = bench.run(new ProcessBuilder(jcmd, id, "GC.class_histogram"))
                .output()
                .strip()
                .split("\\s+", -1);
        String resident =
                Files.readString(Path.of("/proc", id, "status")).replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1");
        return (Long.parseLong(total[total.length - 1]) >> 20) + " / " + (Long.parseLong(resident) >> 10);
    }

    @Override
    public void close() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }
}
