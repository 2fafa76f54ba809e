package tfm.catalog.client;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * Ends a child process of the {@code tfm} command when that command is gone, even if it was killed outright. The parent
 * holds the child's standard input open, and the operating system closes it.
 */
public final class ParentWatchdog {
    /** Set in the environment of such a child. */
    public static final String VARIABLE = "TFM_SUPERVISED";

    private ParentWatchdog() {}

    public static void holdIfSupervised() {
        if (System.getenv(VARIABLE) == null) {
            return;
        }
        Thread watcher = new Thread(
                () -> {
                    try {
                        System.in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    } finally {
                        // Whatever ended the parent was abrupt, and Kafka's recovery is made for that.
                        Runtime.getRuntime().halt(1);
                    }
                },
                "lifeline");
        watcher.setDaemon(true);
        watcher.start();
    }
}
