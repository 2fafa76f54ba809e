package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What some tests need beyond a JDK. Without it they are skipped, with the reason, or fail under {@code -Dtfm.strict}. */
final class Needs {
    /** Debian's, which sees Debian's packages. */
    static final String PYTHON = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";

    private Needs() {}

    static Path data(String name) {
        need(System.getenv("TFM_DATA") != null, "TFM_DATA does not name the folder of real data");
        return Path.of(System.getenv("TFM_DATA"), name);
    }

    static void kcat() throws IOException, InterruptedException {
        need(succeeds("command -v kcat"), "kcat is not installed");
    }

    static void python() throws IOException, InterruptedException {
        need(
                succeeds(PYTHON + " -c 'import avro, confluent_kafka'"),
                "Python's avro and confluent-kafka are not installed");
    }

    /** The browser's program. */
    static Path chromium() {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(":"))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), "Chromium is not installed");
        return found.orElseThrow();
    }

    /** The command, which needs no engine to read a file. */
    static List<String> compose() throws IOException, InterruptedException {
        boolean plugin = succeeds("docker compose version");
        need(plugin || succeeds("docker-compose version"), "Docker Compose is not installed");
        return plugin ? List.of("docker", "compose") : List.of("docker-compose");
    }

    private static void need(boolean present, String otherwise) {
        assertThat(present || !Boolean.getBoolean("tfm.strict")).as(otherwise).isTrue();
        assumeTrue(present, otherwise);
    }

    private static boolean succeeds(String command) throws IOException, InterruptedException {
        return new ProcessBuilder("/bin/sh", "-c", command).start().waitFor() == 0;
    }
}
