package tfm.cli.stack;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The three programs of the stack, and how each one's JVM is started. */
public enum Program {
    BROKER("cli/target/tfm-cli.jar", "-Xmx512m"),
    STREAM_APP("stream-app/target/quarkus-app/quarkus-run.jar", "-Xmx1g -XX:+ExitOnOutOfMemoryError"),
    TRAINER("trainer/target/quarkus-app/quarkus-run.jar", "-Xmx1g");

    private final String jar;
    private final String options;

    Program(String jar, String options) {
        this.jar = jar;
        this.options = options;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A variable such as {@code TFM_TRAINER_OPTS} adds JVM options, which win over these. */
    List<String> command(List<String> arguments) {
        // A terminal sends Ctrl-C to every process at once. The children ignore it, and are stopped in order.
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "trap '' INT; exec \"$@\"", label()));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // The serial collector keeps a small heap small, and the export lets KernelChoice load the Vector API.
        command.addAll(List.of(
                "-XX:+UseSerialGC",
                "-Xms128m",
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED"));
        if (Runtime.version().feature() >= 24) {
            command.addAll(
                    List.of("--sun-misc-unsafe-memory-access=allow", "--add-opens=java.base/java.lang=ALL-UNNAMED"));
        }
        command.addAll(List.of((options + " " + System.getenv().getOrDefault("TFM_" + name() + "_OPTS", ""))
                .strip()
                .split("\\s+")));
        command.addAll(List.of("-jar", home().resolve(jar).toString()));
        command.addAll(arguments);
        return command;
    }

    /** The project's root, three levels above this class's jar. */
    public static Path home() {
        try {
            return Path.of(Program.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .resolve("../../..")
                    .normalize();
        } catch (URISyntaxException e) {
            throw new IllegalStateException("a jar's location is a URI", e);
        }
    }
}
