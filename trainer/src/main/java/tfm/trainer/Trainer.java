package tfm.trainer;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.covariates.CovariateLog;
import tfm.catalog.refit.RefitBarrier;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.learning.Learner;
import tfm.trainer.job.Publisher;
import tfm.trainer.job.Refit;
import tfm.trainer.schedule.FitHistory;
import tfm.trainer.schedule.RefitRequests;
import tfm.trainer.schedule.RefitSchedule;
import tfm.trainer.schedule.StreamTask;
import tfm.trainer.window.LiveScores;
import tfm.trainer.window.Windows;

/**
 * Takes one refit at a time from the requests or the schedule to its outcome. One thread does all the talking to Kafka,
 * and keeps polling while another fits. A refit that waits for its frames holds up no other. One fit of a forecaster's linear parts can run
 * beside it, so that a stream without a useful model never waits minutes for another stream.
 */
final class Trainer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Trainer.class);

    /** A fit that has ended its trainer this often counts as failed, or one stream could keep every trainer down. */
    private static final int MOST_ATTEMPTS = 3;

    private final Cluster cluster;
    private final Learner learner;
    private final Catalog catalog;
    private final CovariateLog covariates;
    private final Publisher publisher;
    private final RefitRequests requests;
    private final Windows windows;
    private final LiveScores scores;
    private final RefitSchedule schedule;
    private final Map<RefitRequests.Pending, RefitBarrier> barriers = new HashMap<>();
    private final ExecutorService fitter;
    private final List<Running> running = new ArrayList<>();

    /** A refit of one task, as its stream was defined at the start. The request is null for a scheduled one. */
    private record Job(
            StreamTask streamTask,
            RefitRequests.@Nullable Pending request,
            Duration budget,
            String cause,
            boolean linearOnly) {}

    /** A task that no request waits for, and whether its next fit would be of the linear parts alone. */
    private record Candidate(StreamTask streamTask, FitHistory history, boolean linearOnly) {}

    /** {@code progress} is the sum of the window's spectrum offsets when the fit began. */
    private record Running(Job job, long progress, Optional<String> rival, Future<Refit.Result> fit) {}

    /** The fitter must run two fits at once. It is shut down with the trainer. */
    Trainer(Cluster cluster, Learner learner, ExecutorService fitter, MeterRegistry meters, int mostSeries) {
        this.fitter = fitter;
        this.cluster = cluster;
        this.learner = learner;
        catalog = new Catalog(cluster, Runtime.getRuntime().maxMemory());
        covariates = new CovariateLog(
                cluster, catalog, cluster.settings().openRegistry().orElse(null), StreamDefinition.MAX_VALUES);
        publisher = new Publisher(cluster, catalog, meters);
        requests = new RefitRequests(cluster);
        windows = new Windows(cluster, Runtime.getRuntime().maxMemory() / 3, mostSeries);
        scores = new LiveScores(cluster, catalog);
        schedule = new RefitSchedule(cluster.clock());
    }

    /** One round of polling and deciding. It waits briefly if there are no new spectra. */
    void runOnce() {
        requests.poll();
        windows.poll(this::followed);
        scores.poll(windows.all());
        for (Running one : List.copyOf(running)) {
            if (isObsolete(one)) {
                abandon(one);
            } else if (one.fit.isDone()) {
                publish(one.job, one.progress, result(one.fit));
                running.remove(one);
            }
        }
        startNext();
    }

    @Override
    public void close() {
        List.copyOf(running).forEach(this::abandon);
        fitter.shutdownNow();
        requests.close();
        windows.close();
        scores.close();
        covariates.close();
        publisher.close();
        catalog.close();
    }

    /** The streams that this trainer owns and that have a task, and those that they are matched to. */
    private List<CatalogStream> followed() {
        catalog.catchUp();
        return catalog
                .streams(definition ->
                        requests.owns(definition.name()) && !definition.tasks().isEmpty())
                .stream()
                .flatMap(stream -> Stream.concat(Stream.of(stream), stream.target().flatMap(catalog::stream).stream()))
                .distinct()
                .toList();
    }

    /** A stream's tasks, if this trainer owns it. */
    private Stream<StreamTask> streamTasks(String name) {
        return windows.of(name).filter(window -> requests.owns(name)).stream()
                .flatMap(window -> window.stream().definition().tasks().stream()
                        .map(task -> new StreamTask(
                                task,
                                window,
                                task == Task.MATCH
                                        ? window.stream()
                                                .target()
                                                .flatMap(windows::of)
                                                .orElse(null)
                                        : null,
                                catalog.snapshot().signature(window.stream(), task))));
    }

    /** Whether to cancel a fit: its stream was changed or moved, the model to beat was replaced, or a requested refit supersedes it. */
    private boolean isObsolete(Running fit) {
        Job job = fit.job;
        String name = job.streamTask.stream().name();
        return streamTasks(name).noneMatch(job.streamTask::equals)
                || !rival(job.streamTask).map(Model::id).equals(fit.rival)
                || (job.request == null ? requests.isWaitingFor(name) : !requests.holds(job.request));
    }

    /** A request is served task by task, and is finished when each has an outcome, whichever trainer wrote it. */
    private Optional<Job> requested() {
        barriers.keySet().retainAll(requests.waiting());
        for (RefitRequests.Pending pending : requests.waiting()) {
            Job job = job(pending).orElse(null);
            if (job == null) {
                publisher.refuseIfDamaged(pending.request());
                requests.finish(pending);
                continue;
            }
            RefitBarrier barrier = barriers.computeIfAbsent(
                    pending,
                    key -> new RefitBarrier(
                            cluster,
                            pending.request().getFrameOffsets(),
                            streamTasks(pending.request().getStream())
                                    .flatMap(one -> one.streams().stream())
                                    .distinct()
                                    .toList()));
            if (barrier.isPassed(windows::hasRead)) {
                return Optional.of(job);
            } else if (barrier.isStuck()) {
                fail(
                        job,
                        "what was sent before the request has not been projected; is a stream-app running and ready?");
            }
        }
        return Optional.empty();
    }

    /** Its first task without an outcome. */
    private Optional<Job> job(RefitRequests.Pending pending) {
        RefitRequest request = pending.request();
        return streamTasks(request.getStream())
                .filter(one -> one.stream().incarnation().equals(request.getIncarnation()))
                .filter(one -> request.getTask() == null
                        || request.getTask().equals(one.task().label()))
                .filter(one -> catalog.snapshot()
                        .outcome(one.stream(), one.task(), request.getId())
                        .isEmpty())
                .findFirst()
                .map(one -> {
                    Duration budget = request.getBudgetMillis() == null
                            ? one.stream().definition().refit().budget()
                            : Duration.ofMillis(request.getBudgetMillis());
                    return new Job(
                            one,
                            pending,
                            request.getTask() == null ? one.share(budget) : budget,
                            "it was asked for",
                            false);
                });
    }

    /** A stream without a useful model gets the cores first, so a scheduled whole fit waits for any linear fit that runs or is coming. */
    private void startNext() {
        List<Candidate> candidates = candidates();
        if (running.stream().noneMatch(one -> one.job.linearOnly)) {
            scheduled(candidates, true).ifPresent(this::start);
        }
        if (running.stream().allMatch(one -> one.job.linearOnly)) {
            boolean waits = !running.isEmpty()
                    || candidates.stream()
                            .anyMatch(one -> one.linearOnly && schedule.isComing(one.streamTask, one.history));
            requested()
                    .or(() -> waits ? Optional.empty() : scheduled(candidates, false))
                    .ifPresent(this::start);
        }
    }

    /** There are none until the windows are filled, since a fit would lack frames. */
    private List<Candidate> candidates() {
        if (!windows.areFilled()) {
            return List.of();
        }
        return catalog.snapshot().names().stream()
                .filter(name -> !requests.isWaitingFor(name))
                .flatMap(this::streamTasks)
                .map(one -> {
                    FitHistory history = FitHistory.of(catalog, one);
                    return new Candidate(
                            one,
                            history,
                            RefitSchedule.startsLinear(
                                    one, history, () -> warmStart(one).isPresent()));
                })
                .toList();
    }

    /** Whichever task had its turn longest ago goes first, so that one with a short interval starves no other. */
    private Optional<Job> scheduled(List<Candidate> candidates, boolean linearOnly) {
        return candidates.stream()
                .filter(one -> one.linearOnly == linearOnly)
                .sorted(Comparator.comparing((Candidate one) -> one.history.lastTurn())
                        .thenComparing(one -> one.streamTask.task()))
                .flatMap(one -> schedule.due(one.streamTask, one.history).stream()
                        .map(cause -> new Job(
                                one.streamTask,
                                null,
                                RefitSchedule.budget(
                                        one.streamTask, rival(one.streamTask).isEmpty()),
                                cause,
                                linearOnly)))
                .findFirst();
    }

    private Optional<Model> warmStart(StreamTask streamTask) {
        return catalog.warmStart(streamTask.stream(), streamTask.task());
    }

    private Optional<Model> rival(StreamTask streamTask) {
        return catalog.rival(streamTask.stream(), streamTask.task());
    }

    private void start(Job job) {
        StreamTask streamTask = job.streamTask;
        running.stream()
                .filter(one -> one.job.streamTask.equals(streamTask))
                .findAny()
                .ifPresent(this::abandon);
        int attempts = FitHistory.of(catalog, streamTask).attempts();
        if (attempts >= MOST_ATTEMPTS) {
            fail(job, "the trainer died " + attempts + " times during this fit; it may lack the memory");
            return;
        }
        Model rival = rival(streamTask).orElse(null);
        Refit refit = new Refit(
                learner.from(warmStart(streamTask).orElse(null)),
                streamTask,
                covariates,
                rival,
                job.budget,
                job.linearOnly);
        publisher.begin(streamTask, job.budget, attempts + 1);
        LOG.info(
                "{}: fitting to {} on {} frames, {}, since {}",
                streamTask.stream().name(),
                streamTask.task().label(),
                streamTask.frames(),
                job.linearOnly ? "the linear parts alone" : "for at most " + Durations.format(job.budget),
                job.cause);
        schedule.started(streamTask);
        running.add(new Running(
                job, streamTask.progress(), Optional.ofNullable(rival).map(Model::id), fitter.submit(refit)));
    }

    private void fail(Job job, String cause) {
        publish(
                job,
                job.streamTask.progress(),
                new Refit.Result(RefitVerdict.failed, job.streamTask.frames(), cause, null));
    }

    /** A model that the catalog does not take is a failed fit. Other trouble with Kafka passes, and the next turn tries again. */
    private void publish(Job job, long progress, Refit.Result result) {
        String id = job.request == null
                ? UUID.randomUUID().toString()
                : job.request.request().getId();
        try {
            publisher.publish(job.streamTask, id, progress, job.linearOnly, result);
        } catch (RecordTooLargeException e) {
            publisher.publish(
                    job.streamTask,
                    id,
                    progress,
                    job.linearOnly,
                    new Refit.Result(
                            RefitVerdict.failed,
                            result.frames(),
                            "the catalog does not take the model: " + e.getMessage(),
                            null));
        }
    }

    private void abandon(Running dropped) {
        dropped.fit.cancel(true);
        running.remove(dropped);
        publisher.abandon(dropped.job.streamTask);
    }

    private static Refit.Result result(Future<Refit.Result> done) {
        try {
            return done.get();
        } catch (InterruptedException | ExecutionException e) {
            LOG.error("The fit broke", e);
            return new Refit.Result(RefitVerdict.failed, 0, String.valueOf(e.getMessage()), null);
        }
    }
}
