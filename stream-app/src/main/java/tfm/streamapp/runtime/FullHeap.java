package tfm.streamapp.runtime;

import org.slf4j.LoggerFactory;

/** Ends the process when the heap is full. The JVM's own option for that would also end it at one record that claims a huge size. */
final class FullHeap {
    /** As under {@code -XX:+ExitOnOutOfMemoryError}. */
    private static final int EXIT_CODE = 3;

    private FullHeap() {}

    /** Returns if the failure has another cause. It walks the causes without a stream, since the heap may have no room for one. */
    static void haltIfBehind(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                try {
                    LoggerFactory.getLogger(FullHeap.class)
                            .error("Cannot run: the heap is full ({}); raise -Xmx", cause.toString());
                } finally {
                    Runtime.getRuntime().halt(EXIT_CODE);
                }
            }
        }
    }
}
