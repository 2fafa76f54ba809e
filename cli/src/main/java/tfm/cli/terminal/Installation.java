package tfm.cli.terminal;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Where the product's files are: in a checkout that was built, or in the unpacked archive. */
public final class Installation {
    private static final Path JAR = location();
    private static final boolean IS_CHECKOUT = JAR.resolve("..").normalize().endsWith("target");

    private Installation() {}

    /** That of the commands. */
    public static Path jar() {
        return JAR;
    }

    /** A file that has the same path in both, such as a schema. */
    public static Path file(String path) {
        return JAR.resolve(IS_CHECKOUT ? "../../.." : "../..").resolve(path).normalize();
    }

    /** The jar that starts a service. */
    public static Path service(String module) {
        return file(module + (IS_CHECKOUT ? "/target/quarkus-app" : "") + "/quarkus-run.jar");
    }

    /** The jars of PyTorch's native libraries. They are large, so the trainer shares them with the commands. */
    public static List<String> libtorch() throws IOException {
        List<String> jars = new ArrayList<>();
        for (URL inside : Collections.list(ClassLoader.getSystemResources("native/lib/pytorch.properties"))) {
            jars.add(path(((JarURLConnection) inside.openConnection()).getJarFileURL())
                    .toString());
        }
        return jars;
    }

    /** What the user types to run a command. The launcher says how it was called. */
    public static String command() {
        return System.getenv().getOrDefault("TFM_COMMAND", "tfm");
    }

    private static Path location() {
        return path(Installation.class.getProtectionDomain().getCodeSource().getLocation());
    }

    private static Path path(URL file) {
        return Path.of(URI.create(file.toString()));
    }
}
