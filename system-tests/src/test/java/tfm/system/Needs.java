package tfm.system;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** What some tests need beyond a JDK. Without it they are skipped, with the reason. */
final class Needs {
    /** Debian's, which sees Debian's packages. */
    static final String PYTHON = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";

    private Needs() {}

    static Path data(String name) {
        assumeTrue(System.getenv("TFM_DATA") != null, "TFM_DATA does not name the folder of real data");
        return Path.of(System.getenv("TFM_DATA"), name);
    }

    static void kcat() throws IOException, InterruptedException {
        assumeTrue(succeeds("command -v kcat"), "kcat is not installed");
    }

    static void python() throws IOException, InterruptedException {
        assumeTrue(
                succeeds(PYTHON + " -c 'import avro, confluent_kafka'"),
                "Python's avro and confluent-kafka are not installed");
    }

    /** Empty if it is not on the path. */
    static Optional<Path> chromium() {
        return Arrays.stream(System.getenv("PATH").split(":"))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }

    private static boolean succeeds(String command) throws IOException, InterruptedException {
        return new ProcessBuilder("/bin/sh", "-c", command).start().waitFor() == 0;
    }
}
