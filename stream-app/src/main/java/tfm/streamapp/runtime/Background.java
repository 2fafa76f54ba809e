package tfm.streamapp.runtime;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats work off the stream threads. An executor would silently end a task at its first exception. */
record Background(ScheduledExecutorService executor) {
    private static final Logger LOG = LoggerFactory.getLogger(Background.class);

    /** Until the executor is shut down. A failure is logged, unless it repeats the one before it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task never completes.
    void repeat(String what, Duration interval, Runnable work) {
        AtomicReference<String> last = new AtomicReference<>("");
        executor.scheduleWithFixedDelay(
                () -> {
                    try {
                        work.run();
                        last.set("");
                    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
                        if (!e.toString().equals(last.getAndSet(e.toString()))) {
                            LOG.error("{} failed, and is tried again", what, e);
                        }
                    }
                },
                0,
                interval.toMillis(),
                TimeUnit.MILLISECONDS);
    }
}
