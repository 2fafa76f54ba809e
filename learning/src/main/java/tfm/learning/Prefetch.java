package tfm.learning;

import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Makes the next batch on another core while the device works on this one. Only one is made at a time, so a seed decides
 * them all.
 *
 * @param <T> a batch
 */
final class Prefetch<T> {
    private final Callable<T> maker;
    private @Nullable ForkJoinTask<T> upcoming;

    /** The maker's random numbers are its own. */
    Prefetch(Callable<T> maker) {
        this.maker = maker;
    }

    T next() {
        T batch = upcoming == null ? ForkJoinTask.adapt(maker).invoke() : upcoming.join();
        upcoming = ForkJoinTask.adapt(maker).fork();
        return batch;
    }
}
