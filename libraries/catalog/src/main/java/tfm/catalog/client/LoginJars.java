package tfm.catalog.client;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tfm.core.InputException;

/**
 * A vendor's login classes, from the jar or the folder of jars that {@code TFM_LOGIN_JARS} names. On the JVM's class path they could not see Kafka's
 * classes, which Quarkus loads by itself. Kafka looks for them in the context class loader.
 */
public final class LoginJars {
    private static final String VARIABLE = "TFM_LOGIN_JARS";
    private static final Map<String, ClassLoader> LOADERS = new ConcurrentHashMap<>();

    private LoginJars() {}

    /** Makes a client, or something whose threads make clients. */
    public static <T> T visibleTo(Supplier<T> factory) {
        String path = System.getenv().getOrDefault(VARIABLE, "");
        if (path.isEmpty()) {
            return factory.get();
        }
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(LOADERS.computeIfAbsent(path, name -> load(Path.of(name))));
        try {
            return factory.get();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    private static ClassLoader load(Path path) {
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.walk(path, 1, FileVisitOption.FOLLOW_LINKS)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                jars.add(jar.toUri().toURL());
            }
        } catch (IOException e) {
            throw new InputException(VARIABLE + " is " + path + ", which cannot be read", e);
        }
        if (jars.isEmpty()) {
            throw new InputException(VARIABLE + " is " + path + ", but must be a jar or a folder that holds one");
        }
        return new URLClassLoader(jars.toArray(URL[]::new), LoginJars.class.getClassLoader());
    }
}
