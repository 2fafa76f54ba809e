package tfm.core;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Does jobs on all cores, a few ahead of their use, and hands the results over in order. A job must not use this class.
 *
 * @param <T> a result
 */
public final class Ahead<T> implements Iterator<T> {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Waiting results take memory, and one thread must keep up with them. */
    private static final int MOST_WAITING = Math.min(CORES + 1, 32);

    private static final Executor THREADS = Executors.newFixedThreadPool(CORES, work -> {
        Thread thread = new Thread(work, "ahead");
        thread.setDaemon(true);
        return thread;
    });

    private final Iterator<Supplier<T>> jobs;
    private final Deque<CompletableFuture<T>> started = new ArrayDeque<>();

    /** The jobs are taken on the caller's thread, so they may draw their seeds from one source. They need not end. */
    public Ahead(Stream<Supplier<T>> jobs) {
        this.jobs = jobs.iterator();
    }

    /** Of the indexes from 0 up to the count. */
    public static <T> Ahead<T> of(int count, IntFunction<T> job) {
        return new Ahead<>(IntStream.range(0, count).mapToObj(index -> () -> job.apply(index)));
    }

    @Override
    public boolean hasNext() {
        return !started.isEmpty() || jobs.hasNext();
    }

    /** Throws what the job threw. */
    @Override
    public T next() {
        while (started.size() < MOST_WAITING && jobs.hasNext()) {
            started.add(CompletableFuture.supplyAsync(jobs.next(), THREADS));
        }
        return result(started.remove());
    }

    /** Waits for a job, and throws what it threw. */
    public static <T> T result(CompletableFuture<T> job) {
        try {
            return job.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
