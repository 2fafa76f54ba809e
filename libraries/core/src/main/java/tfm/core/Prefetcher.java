package tfm.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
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
public final class Prefetcher<T> implements Iterator<T> {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** About what a network's workspace and a job's result take, for each value of a frame. */
    private static final long BYTES_FOR_A_VALUE = 24 << 10;

    /** One thread must keep up with the results. */
    private static final int MOST_WAITING = Math.min(CORES + 1, 32);

    private static final Executor THREADS = Executors.newFixedThreadPool(CORES, work -> {
        Thread thread = new Thread(work, "ahead");
        thread.setDaemon(true);
        return thread;
    });

    private final Iterator<Supplier<T>> jobs;
    private final long room;
    private final Deque<CompletableFuture<T>> started = new ArrayDeque<>();

    /** The jobs are taken on the caller's thread, so they may draw their seeds from one source. They need not end.
     * On frames of very many values fewer run at once, so that more cores need no larger heap. */
    public Prefetcher(int values, Stream<Supplier<T>> jobs) {
        room = Math.max(1, Math.min(MOST_WAITING, Runtime.getRuntime().maxMemory() / 3 / BYTES_FOR_A_VALUE / values));
        this.jobs = jobs.iterator();
    }

    /** Of the indexes from 0 up to the count. */
    public static <T> Prefetcher<T> of(int values, int count, IntFunction<T> job) {
        return new Prefetcher<>(values, IntStream.range(0, count).mapToObj(index -> () -> job.apply(index)));
    }

    @Override
    public boolean hasNext() {
        return !started.isEmpty() || jobs.hasNext();
    }

    /** Throws what the job threw. The next job works while the caller uses this result, even if there is room for only one. */
    @Override
    public T next() {
        startMore();
        T result = result(started.remove());
        startMore();
        return result;
    }

    private void startMore() {
        while (started.size() < room && jobs.hasNext()) {
            started.add(CompletableFuture.supplyAsync(jobs.next(), THREADS));
        }
    }

    /** All that remain. An interrupt cancels it. */
    public List<T> toList() {
        List<T> results = new ArrayList<>();
        while (hasNext()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the work was cancelled");
            }
            results.add(next());
        }
        return results;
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
