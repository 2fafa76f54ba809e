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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.Cluster;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.learning.Learner;

/**
 * Takes one refit at a time from the requests or the schedule to its outcome. One thread does all the talking to Kafka,
 * and keeps polling while another fits.
 */
final class Trainer implements AutoCloseable {
    private final Cluster cluster;
    private final Learner learner;

    private final Catalog catalog;
    private final Publisher publisher;
    private final Requests requests;
    private final Windows windows;
    private final RefitSchedule schedule;
    private final ExecutorService fitter = Executors.newSingleThreadExecutor(work -> new Thread(work, "fit"));
    private @Nullable Job job;
    private @Nullable Future<Refit.Result> fit;

    /** A refit of one task, as its stream was defined at the start. The request is null for a scheduled one. */
    private record Job(Assignment assignment, Requests.@Nullable Pending request, Duration budget, Barrier barrier) {}

    Trainer(Cluster cluster, Learner learner, InstantSource clock) {
        this.cluster = cluster;
        this.learner = learner;

        catalog = new Catalog(cluster.settings());
        publisher = new Publisher(cluster.settings(), catalog, clock);
        requests = new Requests(cluster);
        windows = new Windows(cluster, Runtime.getRuntime().maxMemory() / 3);
        schedule = new RefitSchedule(clock);
    }

    /** One round of polling and deciding. It waits briefly if there are no new spectra. */
    void turn() {
        requests.poll();
        windows.poll(this::followed);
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

    /** The streams that this trainer owns and that have a task, and those that they are matched to. */
    private List<CatalogStream> followed() {
        catalog.catchUp();
        return catalog.names().stream()
                .filter(requests::owns)
                .flatMap(name -> catalog.stream(name).stream())
                .filter(stream -> !stream.definition().tasks().isEmpty())
                .flatMap(stream -> Stream.concat(Stream.of(stream), stream.target().flatMap(catalog::stream).stream()))
                .distinct()
                .toList();
    }

    /** A stream's tasks, if this trainer owns it. */
    private Stream<Assignment> assignments(String name) {
        return windows.of(name).filter(window -> requests.owns(name)).stream()
                .flatMap(window -> window.stream().definition().tasks().stream()
                        .map(task -> new Assignment(
                                task,
                                window,
                                task == Task.MATCH
                                        ? window.stream()
                                                .target()
                                                .flatMap(windows::of)
                                                .orElse(null)
                                        : null,
                                catalog.signature(window.stream(), task))));
    }

    /** Its streams were changed, deleted or moved to another trainer, or a request wants what it would have done. */
    private boolean isOvertaken(Job running) {
        String name = running.assignment.stream().name();
        return assignments(name).noneMatch(running.assignment::equals)
                || (running.request == null ? requests.isWaitingFor(name) : !requests.holds(running.request));
    }

    /** A request is served task by task, and is finished when each has an outcome, whichever trainer wrote it. */
    private Optional<Job> requested() {
        for (Requests.Pending pending : requests.waiting()) {
            RefitRequest request = pending.request();
            Optional<Assignment> next = assignments(request.getStream())
                    .filter(one -> one.stream().incarnation().equals(request.getIncarnation()))
                    .filter(one -> request.getTask() == null
                            || request.getTask().equals(one.task().label()))
                    .filter(one -> catalog.outcome(one.stream(), one.task(), request.getId())
                            .isEmpty())
                    .findFirst();
            if (next.isPresent()) {
                Duration budget = request.getBudgetMillis() == null
                        ? next.get().stream().definition().refit().budget()
                        : Duration.ofMillis(request.getBudgetMillis());
                return Optional.of(new Job(
                        next.get(),
                        pending,
                        request.getTask() == null ? next.get().share(budget) : budget,
                        Barrier.ofRequest(
                                cluster, request.getFrameOffsets(), next.get().streams())));
            }
            requests.finish(pending);
        }
        return Optional.empty();
    }

    private Optional<Job> scheduled() {
        // Whichever task was fitted longest ago goes first, so that one with a short interval starves no other.
        return catalog.names().stream()
                .flatMap(this::assignments)
                .sorted(Comparator.comparing((Assignment one) -> lastOutcome(one)
                                .map(RefitOutcome::getFinishedAt)
                                .orElse(Instant.EPOCH))
                        .thenComparing(Assignment::task))
                .filter(one -> schedule.isDue(one, lastOutcome(one).orElse(null)))
                .findFirst()
                .map(one -> new Job(
                        one, null, RefitSchedule.budget(one, serving(one).isPresent()), new Barrier(cluster)));
    }

    private Optional<RefitOutcome> lastOutcome(Assignment assignment) {
        return catalog.outcomes(assignment.stream(), assignment.task()).stream().findFirst();
    }

    private Optional<Model> serving(Assignment assignment) {
        return catalog.serving(assignment.stream(), assignment.task());
    }

    private void advance(Job running) {
        if (fit != null) {
            if (fit.isDone()) {
                finish(running, result(fit));
            }
        } else if (running.barrier.isPassed(windows::hasRead)) {
            schedule.started(running.assignment);
            fit = fitter.submit(new Refit(
                    learner, running.assignment, serving(running.assignment).orElse(null), running.budget));
        } else if (running.barrier.isStuck()) {
            finish(
                    running,
                    new Refit.Result(
                            RefitVerdict.failed,
                            0,
                            "what was sent before the request has not been projected; is a stream-app running and ready?",
                            null));
        }
    }

    private void finish(Job done, Refit.Result result) {
        publisher.publish(
                done.assignment,
                done.request == null
                        ? UUID.randomUUID().toString()
                        : done.request.request().getId(),
                result);
        end();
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
