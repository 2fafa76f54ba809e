package tfm.cli.stack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tfm.cli.terminal.Installation;

/** The three programs of the stack, and how each one's JVM is started. */
enum Program {
    BROKER("-Xmx512m"),
    STREAM_APP("-Xmx1g"),
    TRAINER("-Xmx1g");

    private static final String QUARKUS_MAIN = "io.quarkus.bootstrap.runner.QuarkusEntryPoint";

    private final String options;

    Program(String options) {
        this.options = options;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A variable such as {@code TFM_TRAINER_OPTS} adds JVM options, which win over these. */
    List<String> command(List<String> arguments) throws IOException {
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
        command.addAll(
                switch (this) {
                    case BROKER -> List.of("-jar", Installation.jar().toString());
                    case STREAM_APP ->
                        List.of("-jar", Installation.service(label()).toString());
                    case TRAINER ->
                        List.of(
                                "-cp",
                                Installation.service(label()) + ":" + String.join(":", Installation.libtorch()),
                                QUARKUS_MAIN);
                });
        command.addAll(arguments);
        return command;
    }
}
