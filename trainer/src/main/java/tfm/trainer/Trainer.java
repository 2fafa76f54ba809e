package tfm.trainer;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import tfm.avro.RefitRequest;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.refit.RefitBarrier;
import tfm.core.definition.Task;
import tfm.learning.Learner;
import tfm.trainer.job.Fits;
import tfm.trainer.job.Publisher;
import tfm.trainer.schedule.FitHistory;
import tfm.trainer.schedule.Job;
import tfm.trainer.schedule.Planner;
import tfm.trainer.schedule.RefitRequests;
import tfm.trainer.schedule.RefitSchedule;
import tfm.trainer.schedule.StreamTask;
import tfm.trainer.window.LiveScores;
import tfm.trainer.window.Windows;

/**
 * Gathers what the {@link Planner} needs to know, and has {@link Fits} do what it says. One thread does all the talking to Kafka, and keeps polling while
 * others fit. A refit that waits for its frames holds up no other.
 */
final class Trainer implements AutoCloseable {
    private final Cluster cluster;
    private final Catalog catalog;
    private final Publisher publisher;
    private final RefitRequests requests;
    private final Windows windows;
    private final LiveScores scores;
    private final RefitSchedule schedule;
    private final Fits fits;
    private final Map<RefitRequests.Pending, RefitBarrier> barriers = new HashMap<>();

    /** The fitter must run two fits at once. It is shut down with the trainer. */
    Trainer(Cluster cluster, Learner learner, ExecutorService fitter, MeterRegistry meters, int mostSeries) {
        this.cluster = cluster;
        catalog = new Catalog(cluster, Runtime.getRuntime().maxMemory());
        publisher = new Publisher(cluster, catalog, meters);
        requests = new RefitRequests(cluster);
        windows = new Windows(cluster, Runtime.getRuntime().maxMemory() / 3, mostSeries);
        scores = new LiveScores(cluster, catalog);
        schedule = new RefitSchedule(cluster.clock());
        fits = new Fits(cluster, catalog, learner, publisher, fitter);
    }

    /** One round of polling and deciding. It waits briefly if there are no new spectra. */
    void runOnce() {
        requests.poll();
        windows.poll(followed());
        scores.poll(windows.all());
        fits.collect(this::isWanted);
        for (Job job : new Planner(schedule).next(fits.running(), candidates(), this::requested)) {
            fits.start(job);
            schedule.started(job.streamTask());
        }
    }

    @Override
    public void close() {
        fits.close();
        requests.close();
        windows.close();
        scores.close();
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

    /** Not once its frames or its signature have changed, its stream has moved, or a requested refit supersedes it. */
    private boolean isWanted(Job job) {
        String name = job.streamTask().stream().name();
        return streamTasks(name).anyMatch(job.streamTask()::equals)
                && (job.request() == null ? !requests.isWaitingFor(name) : requests.holds(job.request()));
    }

    private boolean hasAllFrames(StreamTask streamTask) {
        return streamTask.streams().stream().allMatch(stream -> windows.isFilled(stream.name()));
    }

    private List<Planner.Candidate> candidates() {
        return catalog.snapshot().names().stream()
                .filter(name -> !requests.isWaitingFor(name))
                .flatMap(this::streamTasks)
                .filter(this::hasAllFrames)
                .map(one -> {
                    FitHistory history = FitHistory.of(catalog, one);
                    boolean linear = RefitSchedule.startsLinear(
                            one,
                            history,
                            () -> catalog.warmStart(one.stream(), one.task()).isPresent());
                    return new Planner.Candidate(
                            one,
                            history,
                            linear ? Job.Kind.LINEAR : Job.Kind.WHOLE,
                            () -> catalog.rival(one.stream(), one.task()).isPresent());
                })
                .toList();
    }

    /** A request is served task by task, and is finished when each has an outcome, whichever trainer wrote it. */
    private Optional<Job> requested() {
        barriers.keySet().retainAll(requests.waiting());
        for (RefitRequests.Pending pending : requests.waiting()) {
            RefitRequest request = pending.request();
            Job job = streamTasks(request.getStream())
                    .filter(one -> catalog.snapshot()
                            .outcome(one.stream(), one.task(), request.getId())
                            .isEmpty())
                    .flatMap(one -> pending.job(one).stream())
                    .findFirst()
                    .orElse(null);
            if (job == null) {
                publisher.refuseIfDamaged(request);
                requests.finish(pending);
                continue;
            }
            RefitBarrier barrier = barriers.computeIfAbsent(
                    pending,
                    key -> new RefitBarrier(
                            cluster,
                            request.getFrameOffsets(),
                            streamTasks(request.getStream())
                                    .flatMap(one -> one.streams().stream())
                                    .distinct()
                                    .toList()));
            if (barrier.isPassed(windows::hasRead) && hasAllFrames(job.streamTask())) {
                return Optional.of(job);
            } else if (barrier.isStuck()) {
                publisher.fail(
                        job,
                        "what was sent before the request has not been projected; is a stream-app running and ready?");
            }
        }
        return Optional.empty();
    }
}
