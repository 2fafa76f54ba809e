package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.Cluster;
import tfm.learning.Learner;

/**
 * Takes one refit at a time from the requests or the schedule to its outcome. One thread does all the talking to Kafka,
 * and keeps polling while another fits.
 */
final class Trainer implements AutoCloseable {
    private final Cluster cluster;
    private final Learner learner;
    private final InstantSource clock;
    private final Catalog catalog;
    private final Publisher publisher;
    private final Requests requests;
    private final Windows windows;
    private final RefitSchedule schedule;
    private final ExecutorService fitter = Executors.newSingleThreadExecutor(work -> new Thread(work, "fit"));
    private @Nullable Job job;
    private @Nullable Future<Refit.Result> fit;

    /** A refit of the stream as it was defined at the start. The request is null for a scheduled one. */
    private record Job(CatalogStream stream, Requests.@Nullable Pending request, Duration budget, Barrier barrier) {}

    Trainer(Cluster cluster, Learner learner, InstantSource clock) {
        this.cluster = cluster;
        this.learner = learner;
        this.clock = clock;
        catalog = new Catalog(cluster.settings());
        publisher = new Publisher(cluster.settings(), catalog, clock);
        requests = new Requests(cluster);
        windows = new Windows(cluster, Runtime.getRuntime().maxMemory() / 3);
        schedule = new RefitSchedule(clock);
    }

    /** One round of polling and deciding. It waits briefly if there are no new spectra. */
    void turn() {
        requests.poll();
        windows.poll(this::ownStreams);
        if (job != null && isOvertaken(job)) {
            end();
        }
        if (job == null) {
            job = requested().or(this::scheduled).orElse(null);
        }
        if (job != null) {
            advance(job);
        }
    }

    @Override
    public void close() {
        fitter.shutdownNow();
        requests.close();
        windows.close();
        publisher.close();
        catalog.close();
    }

    private List<CatalogStream> ownStreams() {
        catalog.catchUp();
        return catalog.names().stream()
                .filter(requests::owns)
                .flatMap(name -> catalog.stream(name).stream())
                .filter(stream -> stream.definition().forecast() != null)
                .toList();
    }

    /** Its stream was changed, deleted or moved to another trainer, or a request wants what it would have done. */
    private boolean isOvertaken(Job running) {
        String name = running.stream.name();
        boolean current = windows.of(name)
                .filter(window -> window.stream().equals(running.stream))
                .isPresent();
        return !current || (running.request == null ? requests.isWaitingFor(name) : !requests.holds(running.request));
    }

    private Optional<Job> requested() {
        for (Requests.Pending pending : requests.waiting()) {
            RefitRequest request = pending.request();
            Optional<CatalogStream> stream = windows.of(request.getStream())
                    .map(Window::stream)
                    .filter(one -> one.incarnation().equals(request.getIncarnation()))
                    // A trainer that died between its outcome and its commit sees the request again.
                    .filter(one -> catalog.outcomes(one).stream()
                            .noneMatch(outcome -> outcome.getId().equals(request.getId())));
            if (stream.isPresent()) {
                Duration budget = request.getBudgetMillis() == null
                        ? stream.get().definition().refit().budget()
                        : Duration.ofMillis(request.getBudgetMillis());
                return Optional.of(
                        new Job(stream.get(), pending, budget, new Barrier(cluster, request.getFrameOffsets(), clock)));
            }
            requests.finish(pending);
        }
        return Optional.empty();
    }

    private Optional<Job> scheduled() {
        // Whichever stream was fitted longest ago goes first, so that one with a short interval starves no other.
        return windows.all().stream()
                .sorted(Comparator.comparing(window -> lastFit(window.stream())))
                .filter(window -> schedule.isDue(window, catalog.outcomes(window.stream())))
                .findFirst()
                .map(Window::stream)
                .map(stream -> new Job(
                        stream,
                        null,
                        RefitSchedule.budget(
                                stream.definition().refit(),
                                catalog.serving(stream).isPresent()),
                        new Barrier(cluster, List.of(), clock)));
    }

    private Instant lastFit(CatalogStream stream) {
        return catalog.outcomes(stream).stream()
                .findFirst()
                .map(RefitOutcome::getFinishedAt)
                .orElse(Instant.EPOCH);
    }

    private void advance(Job running) {
        if (fit != null) {
            if (fit.isDone()) {
                finish(running, result(fit));
            }
        } else if (running.barrier.isPassed(windows::hasRead)) {
            Window window = windows.of(running.stream.name()).orElseThrow();
            fit = fitter.submit(new Refit(
                    learner,
                    running.stream.stream(),
                    window.snapshot(),
                    catalog.serving(running.stream).orElse(null),
                    running.budget));
        } else if (running.barrier.isStuck()) {
            finish(
                    running,
                    new Refit.Result(
                            RefitVerdict.failed,
                            0,
                            "the frames sent before the request have not been projected; is a stream-app running?",
                            null));
        }
    }

    private void finish(Job done, Refit.Result result) {
        publisher.publish(
                done.stream,
                done.request == null
                        ? UUID.randomUUID().toString()
                        : done.request.request().getId(),
                result);
        end();
        if (done.request != null) {
            requests.finish(done.request);
        }
    }

    private void end() {
        if (fit != null) {
            fit.cancel(true);
        }
        fit = null;
        job = null;
    }

    private static Refit.Result result(Future<Refit.Result> done) {
        try {
            return done.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("a refit reports its own failures", e);
        }
    }
}
